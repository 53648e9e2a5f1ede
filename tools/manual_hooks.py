"""What MkDocs adds to docs/: the README as the first page, and the pages that are generated."""

import re
from pathlib import Path
from typing import Any

from manual import api, catalogue, commands
from manual.catalogue import SUITES
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"


def on_config(config: Any) -> None:
    """In mkdocs.yml, an empty list stands for a section's generated pages."""
    generated = {
        "Formulas": [f"catalogue/{suite}.md" for suite in SUITES],
        "Python": [f"api/{name}.md" for name in api.PAGES],
    }

    def fill(items: list[Any]) -> None:
        for item in items:
            for title, content in item.items() if isinstance(item, dict) else ():
                if isinstance(content, list):
                    content += [] if content else generated[title]
                    fill(content)

    fill(config.nav)


def on_files(files: Any, config: Any) -> None:
    pages = {
        "index.md": (ROOT / "README.md").read_text(encoding="utf-8"),
        "commands.md": commands.page(),
        "manual.css": (ROOT / "tools/manual/manual.css").read_text(encoding="utf-8"),
        **{f"catalogue/{suite}.md": catalogue.page(suite) for suite in SUITES},
        **{f"api/{name}.md": api.page(name) for name in api.PAGES},
    }
    for name, content in pages.items():
        files.append(File.generated(config, name, content=content))


def on_page_markdown(markdown: str, page: Any, **details: Any) -> str:
    name = page.file.src_uri
    if "/" in name:
        return markdown
    folder = ROOT if name == "index.md" else DOCS

    def relinked(link: re.Match[str]) -> str:
        """A file of the repository that is no page is named, and not linked."""
        text, path, anchor = link.groups("")
        target = (folder / path).resolve()
        if target == ROOT / "README.md":
            return f"[{text}](index.md{anchor})"
        if target.is_relative_to(DOCS):
            return f"[{text}]({target.relative_to(DOCS).as_posix()}{anchor})"
        if not target.exists():
            raise PluginError(f"{name} links to {path}, which does not exist")
        return text

    parts = re.split(r"(^```.*?^```)", markdown, flags=re.M | re.S)
    link = r"\[([^][]*)\]\((?!https?:)([^)#\s]+)(#[^)]*)?\)"
    parts[::2] = [re.sub(link, relinked, prose) for prose in parts[::2]]
    return "".join(parts).replace("<!-- the table of suites -->", catalogue.overview())
