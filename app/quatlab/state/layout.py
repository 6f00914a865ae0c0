"""Which workspace is open, and which page of its side panel."""

from dataclasses import dataclass

from quatlab.state.observe import LessonLayer, Signal, Value


@dataclass(frozen=True)
class Page:
    """A tab of the side panel. One with a `shortcut` is also in the View menu."""

    name: str
    title: str
    shortcut: str = ""
    tip: str = ""


JOINTS = Page("joints", "Joints", "Ctrl+J", "The character's joints, and what is wrong with them")
INSPECTOR = Page("inspector", "Inspector", "I", "The pose as numbers")
KEYS = Page("keys", "Keys", "N", "The settings of the selected keys and of the track")
FINDINGS = Page("findings", "Findings", "Shift+F", "What is wrong with this motion")
TABLE = Page("table", "Table", "M", "The methods' figures side by side")


class Workspace:
    """What the models know of a workspace. Each module of `ui.workspaces` adds its widgets."""

    view = "compare"
    """A key of `VIEWS`."""
    pages: tuple[Page, ...] = (JOINTS, INSPECTOR, KEYS, FINDINGS, TABLE)
    usual_page: Page | None = None

    def enter(self) -> None:
        """Make it the open one."""

    def leave(self) -> None:
        """Put back whatever entering changed."""


class Layout(Signal):
    """Signals when the workspace or its page changes."""

    def __init__(self, layer: LessonLayer) -> None:
        self.workspaces = [Workspace()]
        self.workspace = layer.value(self.workspaces[0])
        self.chosen_pages: Value[dict[Workspace, Page | None]] = Value({})
        self._at_joints: Value[frozenset[Workspace] | None] = Value(None)
        """Where the joints lie over the chosen page. None unless the scene is a character."""
        super().__init__(self.workspace, self.chosen_pages, self._at_joints)

    def suit(self, character: bool) -> None:
        """A character opens on its joints. Any other scene has no such page."""
        having = frozenset(w for w in self.workspaces if JOINTS in w.pages)
        self._at_joints.set(having if character else None)

    def offers(self, page: Page) -> bool:
        """Whether any workspace has `page` for this scene."""
        return page is not JOINTS or self._at_joints.value is not None

    @property
    def page(self) -> Page | None:
        """None while the side panel is hidden."""
        if self.workspace.value in (self._at_joints.value or ()):
            return JOINTS
        return self.chosen_pages.value.get(self.workspace.value, self.workspace.value.usual_page)

    def show(self, page: Page | None) -> None:
        """Show a page, in the first workspace that has it if this one does not."""
        if page and not self.offers(page):
            return
        if page and page not in self.workspace.value.pages:
            next(workspace for workspace in self.workspaces if page in workspace.pages).enter()
        here, at_joints = self.workspace.value, self._at_joints.value
        if page is not JOINTS:
            self.chosen_pages.set(self.chosen_pages.value | {here: page})
        if at_joints is not None:
            self._at_joints.set(at_joints | {here} if page is JOINTS else at_joints - {here})

    def toggle(self, page: Page) -> None:
        self.show(self.workspace.value.usual_page if self.page == page else page)
