"""The handover set (竣工资料)."""
