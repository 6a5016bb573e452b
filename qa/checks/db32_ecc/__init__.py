"""The DB32 2022 approval draft: strengthening of masonry with ECC overlays."""
