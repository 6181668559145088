"""Wording that messages, pages and pictures share."""


def counted(count: int, noun: str, plural: str = "") -> str:
    """
    >>> counted(1, "pool"), counted(1200, "pool"), counted(2, "class", "classes")
    ('1 pool', '1,200 pools', '2 classes')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
