"""Files into inspections: a preview, a commit of all or nothing, and withdrawal."""
