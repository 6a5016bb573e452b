"""Preparing, signing, correcting and verifying records. `pades` is slow to load, so it is imported where it is used."""

import warnings

# pyHanko imports DSA, which nothing here uses. The warning would reach the standard error of every command.
warnings.filterwarnings("ignore", "DSA is deprecated")
