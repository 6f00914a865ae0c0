"""What the window is doing, as models that know nothing of Qt."""

from quatlab.state.document import Document
from quatlab.state.editor import Editor
from quatlab.state.findings import Findings
from quatlab.state.gimbal.simulator import Simulator
from quatlab.state.joints import Joints
from quatlab.state.layout import Layout
from quatlab.state.lessons.course import Course
from quatlab.state.observe import Signal, Value, follow
from quatlab.state.on_show import OnShow
from quatlab.state.playback import Playback
from quatlab.state.poser import Poser
from quatlab.state.time_view import TimeView
from quatlab.state.view_options import ViewOptions
