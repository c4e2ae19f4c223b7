"""Posting a page's form as a browser without JavaScript would."""

from html.parser import HTMLParser


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.open = {}, None

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name = attributes.get("name")
        if tag == "input" and name and (attributes.get("type") not in ("checkbox", "radio") or "checked" in attributes):
            self.values[name] = attributes.get("value") or ""
        elif tag in ("select", "textarea"):
            self.open = (tag, name)
            if tag == "textarea":
                self.values[name] = ""
        elif tag == "option" and self.open and ("selected" in attributes or self.open[1] not in self.values):
            self.values[self.open[1]] = attributes.get("value") or ""

    def handle_data(self, text):
        if self.open and self.open[0] == "textarea":
            self.values[self.open[1]] += text.removeprefix("\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None


def controls(response):
    parser = _Controls()
    parser.feed(response.text)
    return parser.values


def send(client, page, action="save", **typed):
    """A case's controls are written c0_flow for c0-flow."""
    changes = {f"{name[:2]}-{name[3:]}" if name[1:2].isdigit() else name: value for name, value in typed.items()}
    return client.post(page.request["PATH_INFO"], controls(page) | changes | {"action": action})
