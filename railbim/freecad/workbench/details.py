"""Checks as rich text. Every word comes from railbim or the user, and is escaped."""

from __future__ import annotations

from html import escape
from typing import Any

COLOURS = {"PASS": "#2e9e54", "REVIEW": "#c98500", "FAIL": "#d62629", "UNCHECKED": "#808080"}


def _verdict(status: str) -> str:
    return f'<b style="color:{COLOURS[status]}">{status}</b>'


def paragraphs(texts: list[str]) -> str:
    return "".join(f"<p>{escape(text)}</p>" for text in texts)


def _check(check: dict[str, Any]) -> str:
    lines = [escape(check["formula"]), f"<i>{escape(check['source'])}</i>", escape(check["note"])]
    return f"<p>{_verdict(check['status'])} <b>{escape(check['summary'])}</b><br>{'<br>'.join(filter(None, lines))}</p>"


def _remedies(remedies: list[str] | None) -> str:
    """None while they are being found."""
    if remedies is None:
        return "<p><i>Looking for a remedy...</i></p>"
    return f"<p><b>Remedy</b><br>{'<br>'.join(map(escape, remedies))}</p>" if remedies else ""


def of_part(part: dict[str, Any], checks: list[dict[str, Any]], remedies: list[str] | None) -> str:
    """The worst check comes first, then the remedy."""
    title = f"<h3>{escape(part['id'])} {_verdict(part['status'])}</h3>"
    worst, others = ("".join(map(_check, some)) for some in (checks[:1], checks[1:]))
    facts = "<br>".join(map(escape, [part["product"], *part["facts"]]))
    return f"{title}{worst}{_remedies(remedies)}{others}<p>{facts}</p>"


def of_finding(finding: dict[str, Any], remedies: list[str] | None) -> str:
    return f"<h3>{escape(finding['run'])}</h3>{_check(finding)}{_remedies(remedies)}"


def of_unchecked(name: str, problems: list[dict[str, Any]]) -> str:
    texts = [problem["text"] for problem in problems] or ["It is being checked."]
    return f"<h3>{escape(name)} {_verdict('UNCHECKED')}</h3>{paragraphs(texts)}"
