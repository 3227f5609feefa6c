"""One widget on the page, worked as a person would: by its labels, with the mouse and the keyboard."""

import itertools
import json
import os
from pathlib import Path

IMPORTS = "import aic_graph as ag\nfrom aic_widgets import HierarchyView, Workbench\n"


def expect(locator):
    """Playwright's assertions, which wait. It is imported late, so that the tests can be skipped without it."""
    from playwright.sync_api import expect

    return expect(locator)


def show(lab, code):
    """Run a cell, and return a driver for its first widget."""
    lab.run(IMPORTS + code)
    return Driver(lab.page).settle()


class Driver:
    def __init__(self, page, index=0):
        self.page, self.root = page, page.locator(".aic-widget").nth(index)
        self.canvas, self.nodes, self.edges = self.part("canvas"), self.part("node"), self.part("edge")
        self.outlines, self.sentence, self.notice = self.part("outline"), self.part("sentence"), self.part("notice")

    def part(self, name):
        return self.root.locator(f".aic-{name}")

    def settle(self):
        """Wait until the kernel has answered, and its answer is drawn."""
        expect(self.root).to_have_attribute("aria-busy", "false")
        return self

    def saved(self):
        """Wait until the toolbar says that every edit is saved."""
        expect(self.settle().part("saving-badge")).to_have_text("Saved")

    def node(self, name):
        return self.root.locator(f".aic-node[aria-label={json.dumps(name, ensure_ascii=False)}] > .aic-box")

    def field(self, label):
        return self.root.get_by_label(label, exact=True)

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()
        self.settle()

    def choose(self, menu, item):
        self.button(menu).click()
        self.root.get_by_role("menuitem", name=item).click()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()

    def hurry(self, *keys):
        """Press keys with no wait for the kernel between them."""
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def add(self, *points):
        for x, y in points:
            self.canvas.dblclick(position={"x": x, "y": y})
            self.keys("Enter")

    def open_file(self, path, item="A model"):
        with self.page.expect_file_chooser() as chooser:
            self.choose("Open", item)
        chooser.value.set_files(path)

    def picture(self, name):
        """Save a screenshot in each theme, if AIC_SCREENSHOTS names a folder for them."""
        if folder := os.environ.get("AIC_SCREENSHOTS"):
            for theme, paper in (("dark", "rgb(33, 33, 33)"), ("light", "rgb(255, 255, 255)")):
                self.page.emulate_media(color_scheme=theme)
                expect(self.root).to_have_css("background-color", paper)
                expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)
                self.page.screenshot(path=Path(folder) / f"{name}-{theme}.png", animations="disabled")

    def centre(self, name):
        self.canvas.scroll_into_view_if_needed()
        box = self.node(name).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=5)
        self.page.mouse.up()
        self.settle()

    def connect(self, a, b):
        """Drag from the rim of one variable to another."""
        x, y = self.centre(a)
        self.drag((x, y + self.node(a).bounding_box()["height"] / 2 + 5), self.centre(b))

    def branch(self, a, right, down):
        """Drag from the rim of a variable to empty space, some pixels from its centre."""
        x, y = self.centre(a)
        self.drag((x, y + self.node(a).bounding_box()["height"] / 2 + 5), (x + right, y + down))

    def type_into(self, label, text):
        self.field(label).click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(text)
        self.settle()

    def overlapping(self):
        """Whether any two boxes on the canvas overlap."""
        boxes = [box.bounding_box() for box in self.part("box").all()]
        return any(
            all(a[at] < b[at] + b[size] and b[at] < a[at] + a[size] for at, size in (("x", "width"), ("y", "height")))
            for a, b in itertools.combinations(boxes, 2)
        )

    def tab_to(self, target, key="Tab"):
        target.wait_for()
        for _ in range(60):
            if target.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press(key)
        raise AssertionError(f"{key} never reached {target}")
