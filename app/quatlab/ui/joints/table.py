"""The joint tree's rows, in words."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from quatlab.document.programs import order_title
from quatlab.state import TimeView
from quatlab.ui.joints.rows import Row
from quatlab.ui.widgets.controls import plain_tip

Index = QModelIndex | QPersistentModelIndex
NAME, LOCK, ORDER = range(3)
_Role = Qt.ItemDataRole
_HEADINGS = (
    ("Joint", "Each joint, with its findings beneath it"),
    ("To lock", "How near gimbal lock it comes in its own order, by Euler or by slerp"),
    ("Best order", "The Euler order that stays farthest from lock, and how far"),
)
_TOP = QModelIndex()


class JointTable(QAbstractTableModel):
    """Words are made only for the rows in sight, so that thousands cost nothing."""

    def __init__(self, times: TimeView) -> None:
        super().__init__()
        self._times = times
        self.rows: list[Row] = []
        self._titles: tuple[str, ...] = ()

    def show(self, rows: list[Row]) -> None:
        self.beginResetModel()
        self.rows, self._titles = rows, self._times.editor.scene.value.rig.skeleton.titles
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if role == _Role.TextAlignmentRole:
            side = Qt.AlignmentFlag.AlignRight if section else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        title, tip = _HEADINGS[section]
        return title if role == _Role.DisplayRole else tip if role == _Role.ToolTipRole else None

    def data(self, index: Index, role: int = 0) -> object:
        if role == _Role.DisplayRole:
            return self.cells(self.rows[index.row()])[index.column()]
        if role == _Role.ToolTipRole:
            return plain_tip(self._tip(self.rows[index.row()]))
        return None

    def cells(self, row: Row) -> tuple[str, str, str]:
        if row.findings:
            first, more = row.findings[0], len(row.findings) - 1
            when = self._times.text((first.start + first.end) / 2)
            return first.title, "", f"{when} +{more}" if more else when
        title, report = " ".join(self._titles[row.node].split()), row.report
        if report is None:
            return title, "", ""
        if not report.keyed:
            return title, "", "no keys"
        best = f"{report.best_order.order} {report.best_order_degrees:.0f}°"
        return title, f"{report.nearest_lock:.0f}°", best

    def _tip(self, row: Row) -> str:
        times, report, title = self._times, row.report, self._titles[row.node]
        if row.findings:
            told = [f"{times.span_text(f.start, f.end)}: {f.message}" for f in row.findings]
            again = ", and again for the next" if len(told) > 1 else ""
            return "\n".join([*told, f"Click to go there{again}."])
        if report is None or not report.keyed:
            return title
        orders = report.diagnosis.track.euler, report.best_order
        own, best = (order_title(order, times.editor.scene.value) for order in orders)
        return (
            f"{title}\nIn {own}, it comes within {report.nearest_lock:.1f}° of lock, at "
            f"{times.text(report.nearest_lock_time)}.\nIts best order is {best}, which stays "
            f"{report.best_order_degrees:.1f}° away."
        )
