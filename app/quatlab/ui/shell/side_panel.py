"""The tabs at the window's right."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QTabWidget, QToolButton, QWidget

from quatlab.state import Layout, ViewOptions, follow
from quatlab.state.layout import Page
from quatlab.ui.widgets.actions import command


class SidePanel(QTabWidget):
    """Shows the pages that the open workspace has."""

    def __init__(
        self, parent: QWidget, layout: Layout, options: ViewOptions, pages: Mapping[Page, QWidget]
    ) -> None:
        super().__init__(parent, documentMode=True)
        self._layout, self._options, self._pages = layout, options, list(pages)
        for page, widget in pages.items():
            scroller = QScrollArea(widgetResizable=True)
            scroller.setFrameShape(QFrame.Shape.NoFrame)
            scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            scroller.setWidget(widget)
            scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.addTab(scroller, page.title)
        width, scale = self.fontMetrics().horizontalAdvance("0") * 43, options.text_scale
        follow(lambda: self.setMinimumWidth(round(width * scale.value)), scale)
        self.tabBar().setDrawBase(False)
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.currentChanged.connect(lambda index: layout.show(self._pages[index]))
        close = QToolButton()
        close.setDefaultAction(
            command(self, "×", lambda: layout.show(None), tip="Close this panel")
        )
        self.setCornerWidget(close)
        follow(self._sync, layout, options.presenting)

    def _sync(self) -> None:
        shown = self._layout.page
        with QSignalBlocker(self):
            for index, page in enumerate(self._pages):
                here = page in self._layout.workspace.value.pages
                self.setTabVisible(index, here and self._layout.offers(page))
            if shown:
                self.setCurrentIndex(self._pages.index(shown))
        self.setVisible(bool(shown) and not self._options.presenting.value)
