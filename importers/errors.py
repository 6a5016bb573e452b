"""The error for a file that cannot be read without guessing."""


class ReadError(Exception):
    """Carries its message in English and Chinese, and the sheet and cell where there is one."""

    def __init__(self, en: str, zh: str, sheet: str = "", cell: str = "") -> None:
        super().__init__(en)
        self.en = en
        self.zh = zh
        self.sheet = sheet
        self.cell = cell
