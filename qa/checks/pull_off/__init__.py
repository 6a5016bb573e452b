"""What the laboratory and the site pull-off tests share."""
