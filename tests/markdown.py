"""Markdown for the manual's generated pages."""


def table(head, rows):
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def page_text(parts):
    return "\n\n".join(filter(None, parts)) + "\n"
