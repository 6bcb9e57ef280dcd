"""Showing messages and errors. What a user wrote is shown as it is, and never read as Markdown."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn
from uuid import uuid4

import streamlit as st

from warehouse.causes import first_few
from warehouse.errors import LightshipError
from warehouse.messages import Message, Surface, Text, render

_MARKUP = re.compile(r"[\\`*_{}\[\]<>#$|~&!]|^[-+=:]|(?<=\d)[.)](?=\s)", re.MULTILINE)
# Streamlit makes links, emoji and arrows even from escaped text. An invisible joiner inside prevents that.
_AUTO_FORMATTED = re.compile(r":(?=\S)|www(?=\.)|@|-(?=[->])|[<>~](?=[-=])", re.IGNORECASE)
_JOINER = "\u2060"
_MOST_PROBLEMS = 12


def escaped(text: object) -> str:
    """Any text, made safe for a label, caption or message: Streamlit reads those as Markdown."""
    joined = _AUTO_FORMATTED.sub(
        rf"\g<0>{_JOINER}", "\n".join(line.strip() for line in render(text, Surface.DASHBOARD).splitlines())
    )
    return _MARKUP.sub(r"\\\g<0>", joined).replace("\n", "  \n")


def bullets(messages: Iterable[object]) -> str:
    """A Markdown list, or the message alone if there is only one."""
    lines = [escaped(message) for message in messages]
    return lines[0] if len(lines) == 1 else "\n".join(f"- {line}" for line in lines)


def show_error(error: LightshipError) -> None:
    st.error(bullets(first_few(error.problems, _MOST_PROBLEMS)))


@contextmanager
def guard() -> Iterator[None]:
    """Show any error raised inside, and continue with the rest of the page."""
    try:
        yield
    except LightshipError as error:
        show_error(error)
    except Exception:
        logging.getLogger("lightship").exception("A page failed")
        st.error(
            "This part of the page could not be shown, because of a fault in Lightship. Your ships and saved "
            "designs are safe. The details are in the terminal where you started the dashboard."
        )


_MOST_SCROLLED, _UNSCROLLED_PROBLEMS = 100, 6
_TO_THE_TOP = "document.querySelector('[data-testid=stMain]').scrollTo(0, 0)"


def done(message: Text, warnings: Sequence[Message] = ()) -> NoReturn:
    """Draw the page again after a change. `show_notice` then shows the message."""
    st.session_state["notice"] = message, warnings
    st.rerun()


def show_notice() -> None:
    with st.container():  # also without a notice, so that later elements keep their positions
        if notice := st.session_state.pop("notice", None):
            st.success(escaped(notice[0]))
            show_problems(st.warning, notice[1])
            # Scroll up to the notice. The browser runs a script only once, so each gets a unique comment.
            st.html(f"<script>{_TO_THE_TOP} // {uuid4()}</script>", unsafe_allow_javascript=True)


def show_problems(alert: Callable[[str], Any], problems: Sequence[Message]) -> None:
    if not problems:
        return
    with st.container(height=240 if len(problems) > _UNSCROLLED_PROBLEMS else "content", border=False):
        alert(bullets(first_few(problems, _MOST_SCROLLED)))
