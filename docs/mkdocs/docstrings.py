"""Keeps a docstring such as "[face]: x" from being read as a Markdown link's definition."""

import re

from griffe import Extension


class LiteralBrackets(Extension):
    def on_instance(self, *, obj, **_):
        if obj.docstring:
            obj.docstring.value = re.sub(r"(?m)^\[", r"\\[", obj.docstring.value)
