"""Scenes, tracks and playback. Nothing here knows of Qt or GL."""

from quatlab.document.axes import AXES, Axes
from quatlab.document.euler import EulerOrder
from quatlab.document.frames import Frames
from quatlab.document.mesh import Mesh, ModelFile
from quatlab.document.methods import METHODS, SOURCE, methods_for
from quatlab.document.pose import Pose
from quatlab.document.rig.clip import Clip, Motion
from quatlab.document.rig.rig import Rig
from quatlab.document.rig.skeleton import Skeleton
from quatlab.document.scene import Scene
from quatlab.document.track import Track
