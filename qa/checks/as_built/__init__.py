"""As designed against as built: what is measured, what it replaces in a capacity check, and the comparison."""
