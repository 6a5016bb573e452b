"""Members and storeys as built: their calculations, what was measured on them, and the designer's re-check."""
