"""The Joints page."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QWidget

from quatlab.analysis.diagnosis import SMOOTH
from quatlab.formats.common.reading import counted
from quatlab.state import Joints, Layout, TimeView, Value, ViewOptions, follow
from quatlab.state.layout import JOINTS
from quatlab.ui.joints.commands import REORDER, Mender
from quatlab.ui.joints.name import clip_title
from quatlab.ui.joints.rows import rows
from quatlab.ui.joints.tree import JointTree
from quatlab.ui.widgets.actions import Binding, command
from quatlab.ui.widgets.boxes import column, row
from quatlab.ui.widgets.controls import button, check_box, combo, menu_button, plain_label

_SORTS = {"By trouble": True, "By hierarchy": False}


class SearchBox(QLineEdit):
    """Enter or Down goes on to what was found, and Escape gives up."""

    onward, left = Signal(), Signal()

    def event(self, event: QEvent) -> bool:
        keys = Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down, Qt.Key.Key_Escape
        if not isinstance(event, QKeyEvent) or event.key() not in keys:
            return super().event(event)
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            (self.left if event.key() == Qt.Key.Key_Escape else self.onward).emit()
        return True


class JointsPanel(QWidget):
    """The choice of clip, the joint tree, and Mend all."""

    def __init__(
        self, joints: Joints, times: TimeView, options: ViewOptions, layout: Layout, shown: QMenu
    ) -> None:
        """`shown` is the menu of how the character is drawn."""
        super().__init__()
        self._joints, self._editor, self._layout = joints, joints.editor, layout
        self._skeleton: object = None
        self._listed: tuple[object, ...] = ()
        self._joint = -1
        self._sorting: Value[bool | None] = Value(None)
        """Whether by trouble. The first survey decides, and after that only the user."""
        self.clips = QComboBox()
        self.clips.setToolTip("The clip that is played and edited")
        self.clips.setAccessibleName("Clip")
        self.clips.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clips.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.clips.activated.connect(self._editor.take_clip)
        self.search = SearchBox(placeholderText="Find a joint", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a joint")
        self.search.textChanged.connect(self._sync)
        self.search.onward.connect(self._take_first)
        self.search.left.connect(self._give_up)
        self.find_action = command(self, "&Find a joint", self._find, "Ctrl+Shift+J")
        sort = Binding(lambda: self._by_trouble, self._sorting.set, joints)
        self.sort = combo(_SORTS, sort, "The order of the joints")
        self.tree = JointTree(times, options.theme)
        self.status = plain_label(role="quiet", wrap=True)
        self.mender = Mender(joints, self)
        self.mend = button(self.mender.mend)
        self.reorder = check_box("with best orders", Binding.of(joints.reorder), REORDER)
        finding = row((self.search, 1), self.sort)
        mending = row(self.mend, self.reorder, None, menu_button("Show", shown))
        column(self.clips, finding, (self.tree, 1), self.status, mending, on=self, margins=8, gap=6)
        follow(self._sync, self._editor.scene, joints, joints.mendable, self._sorting)

    def showEvent(self, event: QShowEvent) -> None:
        self._joint = -1
        self._sync()

    @property
    def _by_trouble(self) -> bool:
        return bool(self._sorting.value)

    @property
    def _smooth(self) -> bool:
        return self._editor.scene.value.method in SMOOTH

    def _find(self) -> None:
        self._layout.show(JOINTS)
        self.search.setFocus()
        self.search.selectAll()

    def _take_first(self) -> None:
        if self.tree.table.rows:
            self.tree.setFocus()
            self.tree.take(0)

    def _give_up(self) -> None:
        self.search.clear()
        self.tree.setFocus()

    def _sync(self) -> None:
        scene = self._editor.scene.value
        self.find_action.setVisible(scene.is_character)
        if not scene.is_character or not self.isVisible():
            return
        if scene.rig.skeleton is not self._skeleton:
            self._start_afresh()
        if self._sorting.value is None and self._joints.trouble:
            self._sorting.set(any(self._joints.trouble))
        self.clips.setCurrentIndex(scene.clip_index)
        self.sort.setCurrentIndex(list(_SORTS.values()).index(self._by_trouble))
        self._list()
        if scene.joint != self._joint:
            self._joint = scene.joint
            if not any(row.node == scene.joint for row in self.tree.table.rows):
                self.search.clear()
            if not self.tree.row or self.tree.row.node != scene.joint:
                self.tree.reveal()
            self.tree.viewport().update()
        self.mend.setEnabled(not self.mender.reason)
        self.status.setText(self._status())

    def _start_afresh(self) -> None:
        scene = self._editor.scene.value
        self._skeleton, self._listed, self._joint = scene.rig.skeleton, (), -1
        self.clips.clear()
        self.clips.addItems([clip_title(scene, i) for i in range(len(scene.rig.clips))])
        self.clips.setVisible(len(scene.rig.clips) > 1)
        self.search.clear()
        self._sorting.set(None)

    def _list(self) -> None:
        survey, search, by_trouble = self._joints.survey, self.search.text(), self._by_trouble
        before, self._listed = self._listed, (survey, search, by_trouble, self._smooth)
        if not before or before[0] is not survey or before[1:] != self._listed[1:]:
            skeleton = self._editor.scene.value.rig.skeleton
            self.tree.show_rows(rows(skeleton, survey, search, by_trouble, self._smooth))
            # The worst are at the top, which matters more than where the joint in hand is.
            if before and by_trouble and not before[2]:
                self.tree.scrollToTop()

    def _status(self) -> str:
        survey = self._joints.survey
        if not self.tree.table.rows:
            return "No joint has that in its name."
        if survey is None:
            return "Looking at every joint…"
        reports, troubled = survey.reports.values(), survey.with_findings(self._smooth)
        locking = [report for report in reports if report.near_lock]
        found = [f"{len(locking):,} near lock"] * bool(locking)
        found += [f"{troubled:,} with findings"] * bool(troubled)
        words = f"Of {counted(len(reports), 'joint')}: {', '.join(found) or 'none in trouble'}."
        if hidden := survey.with_findings(smooth=True) - troubled:
            more = " more" * bool(troubled)
            words += f" A smooth method drifts or overshoots in {hidden:,}{more}."
        advice = self.mender.reason
        if advice and any(report.better_order for report in locking):
            advice = "Tick “with best orders” to mend what comes near lock."
        return f"{words} {advice}".strip()
