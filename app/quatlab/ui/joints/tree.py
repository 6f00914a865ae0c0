"""The list of joints and findings."""

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeView
from PySide6.QtWidgets import QStyleOptionViewItem as Option

from quatlab.render import Theme
from quatlab.render.theme import mix
from quatlab.state import TimeView, Value
from quatlab.ui.joints.rows import Row
from quatlab.ui.joints.table import LOCK, NAME, ORDER, Index, JointTable

_Key, _Align = Qt.Key, Qt.AlignmentFlag
_MOVES = (_Key.Key_Up, _Key.Key_Down, _Key.Key_PageUp, _Key.Key_PageDown)
_ENTERS = (_Key.Key_Return, _Key.Key_Enter)
_PADDING = 5
# Pixels for each level of the tree, and the share of the names' column that all may take.
_INDENT, _MOST_INDENTED = 10, 0.3


class JointTree(QTreeView):
    """Its current row is of the joint in hand. It keeps the keys for up, down and Enter only."""

    def __init__(self, times: TimeView, theme: Value[Theme]) -> None:
        super().__init__(rootIsDecorated=False, uniformRowHeights=True, itemsExpandable=False)
        self._times, self._editor, self._theme = times, times.editor, theme
        self._deepest = 0
        self.table = JointTable(times)
        self.table.setParent(self)
        self.setModel(self.table)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Joints")
        self.header().setStretchLastSection(False)
        self.header().setSectionsMovable(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.header().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        for source in (theme, times.in_frames):
            source.connect(self.viewport().update)

    @property
    def row(self) -> Row | None:
        index = self.currentIndex()
        return self.table.rows[index.row()] if index.isValid() else None

    def show_rows(self, rows: list[Row]) -> None:
        """The list stays where it was scrolled to, unless that loses sight of the current row."""
        before, scrolled = self.row, self.verticalScrollBar().value()
        seen = self.visualRect(self.currentIndex()).intersects(self.viewport().rect())
        self._deepest = max((row.depth for row in rows), default=0)
        self.table.show(rows)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        self.reveal(before.kind if before else "")
        if before and not seen:
            self.verticalScrollBar().setValue(scrolled)

    def reveal(self, kind: str = "") -> None:
        """Go to the joint in hand, or to its findings of one `kind` if it has any."""
        joint, rows = self._editor.place[1], self.table.rows
        own = [i for i, row in enumerate(rows) if row.node == joint]
        place = next((i for i in own if rows[i].kind == kind), own[0] if own else -1)
        for shown in (*own[-1:], place):
            self.scrollTo(self.table.index(shown, NAME))
        self.setCurrentIndex(self.table.index(place, NAME))
        self.viewport().update()

    def take(self, place: int) -> None:
        """Work on a row's joint. A row of findings goes to the first, and then to each next."""
        row, again = self.table.rows[place], self._editor.place[1]
        self.setCurrentIndex(self.table.index(place, NAME))
        self._editor.take_joint(row.node)
        if row.findings:
            moments = [(finding.start + finding.end) / 2 for finding in row.findings]
            now = self._times.playback.time.value
            turn = moments.index(now) + 1 if again == row.node and now in moments else 0
            self._times.go_to_finding(row.findings[turn % len(moments)])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.isValid() and event.button() == Qt.MouseButton.LeftButton:
            self.take(index.row())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A drag would move the current row away from the joint in hand."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            event.setAccepted(_is_own(event))
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not _is_own(event):
            event.ignore()
            return
        before = self.currentIndex().row()
        if event.key() in _MOVES:
            super().keyPressEvent(event)
        place = self.currentIndex().row()
        if place >= 0 and (place != before or event.key() in _ENTERS):
            self.take(place)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        for column in (LOCK, ORDER):
            self.setColumnWidth(column, self.header().sectionSizeHint(column))

    def drawRow(self, painter: QPainter, option: Option, index: Index) -> None:
        row, theme = self.table.rows[index.row()], self._theme.value
        whole = QRect(0, option.rect.top(), self.viewport().width(), option.rect.height())
        if row.node == self._editor.place[1]:
            current = index.row() == self.currentIndex().row()
            share = 0.12 if not current else 0.34 if self.hasFocus() else 0.24
            painter.fillRect(whole, QColor(mix(theme.pane, theme.accent, share)))
        step = min(_INDENT, _MOST_INDENTED * self.columnWidth(NAME) / max(self._deepest, 1))
        left = round(step * row.depth) + (_INDENT if row.findings else 0)
        cells, inks = self.table.cells(row), _inks(row, theme)
        right = whole.width() - _PADDING
        for column in (ORDER, LOCK):
            if cells[column]:
                end = self.columnViewportPosition(column) + self.columnWidth(column) - _PADDING
                right = end - self.fontMetrics().horizontalAdvance(cells[column]) - _PADDING
                painter.setPen(QColor(inks[column]))
                box = QRect(0, whole.top(), end, whole.height())
                painter.drawText(box, _Align.AlignRight | _Align.AlignVCenter, cells[column])
        box = QRect(left + _PADDING, whole.top(), right - left - _PADDING, whole.height())
        # The joints of a rig often share the start of their names, and differ at the end.
        cut = Qt.TextElideMode.ElideRight if row.findings else Qt.TextElideMode.ElideMiddle
        painter.setPen(QColor(inks[NAME]))
        words = self.fontMetrics().elidedText(cells[NAME], cut, box.width())
        painter.drawText(box, _Align.AlignLeft | _Align.AlignVCenter, words)


def _is_own(event: QKeyEvent) -> bool:
    plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
    return plain and event.key() in _MOVES + _ENTERS


def _inks(row: Row, theme: Theme) -> tuple[str, str, str]:
    report = row.report
    if row.findings:
        return theme.warning, theme.warning, theme.warning
    if report is None or not report.keyed:
        return theme.text, theme.quiet, theme.quiet
    lock = theme.warning if report.near_lock else theme.text
    return theme.text, lock, theme.text if report.better_order else theme.quiet
