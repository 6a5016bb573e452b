"""What a site stores, and the operations on it.

Each user action is one function that checks the permission and makes the change inside `audit.action`,
which writes the audit entry in the same transaction. Pages, the API and the command line all call these.
"""
