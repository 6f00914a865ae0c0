"""What must hold of every edit, on every kind of track."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from helpers import assert_close, assert_same_rotation, assert_same_track, scipy_rotation
from quatlab import formats
from quatlab.analysis import reducing
from quatlab.document import AXES, METHODS, ModelFile, Pose, Scene, Track
from quatlab.document.curves import eases, slopes
from quatlab.document.editing import edits, remedies, shaping
from quatlab.document.editing.edits import Selection
from quatlab.document.euler import CONVENTIONS
from quatlab.errors import InputError
from quatlab.formats import scene_file

# Round angles reach lock, exact half turns and equal keys, which random ones never do.
angles = st.one_of(st.integers(-8, 8).map(lambda n: 90.0 * n), st.floats(-800, 800, width=32))
triples = st.tuples(angles, angles, angles)
frames = st.integers(-60, 360).map(lambda frame: frame / 30)
STEADY_EASES = [*(eases.EASES[n] for n in ("linear", "in", "out", "in-out")), (0.9, 0.1, 0.2, 0.7)]
ANY_EASE = [*STEADY_EASES, *eases.EASES.values(), (0.1, 2, 0.7, -1)]


@st.composite
def tracks(draw, most=6, timings=ANY_EASE):
    count, euler = draw(st.integers(2, most)), draw(st.sampled_from(CONVENTIONS))

    def each(values):
        return np.array(draw(st.lists(values, min_size=count, max_size=count)))

    typed, closed = each(triples), draw(st.booleans())
    typed[-1] = typed[0] + (360, 0, 0) if closed else typed[-1]
    source = draw(st.sampled_from([None, "step", "slerp", "cubic"]))
    rates = np.random.default_rng(draw(st.integers(0, 99))).normal(size=(count, 2, 4)) / 3
    handles = each(st.tuples(*[st.sampled_from([0, 0, 1, 3, 4, 5])] * 3))
    timing = st.sampled_from(timings)
    return Track(
        np.cumsum(each(st.integers(2, 60))) / 30,
        euler.rotation(typed) * each(st.sampled_from([1, -1]))[:, None]
        if source != "cubic"
        else Track(np.zeros(count), euler.rotation(typed)).with_aligned_signs().quats,
        np.where(each(st.booleans())[:, None], typed, np.nan),
        euler,
        closed,
        stops=each(st.booleans()),
        long_way=np.append(each(st.booleans())[1:], False),
        eases=each(timing) if draw(st.booleans()) else np.tile(draw(timing), (count, 1)),
        clamped=draw(st.booleans()),
        velocities=np.where(each(st.booleans())[:, None, None], 6 * rates[..., :3], np.nan),
        handles=handles,
        slopes=np.where(slopes.by_hand(handles)[:, None], 300 * rates[..., 1:], np.nan),
        tension=draw(st.sampled_from([0, -1, 0.5])),
        source=source,
        tangents=rates if source == "cubic" else None,
        breakdowns=each(st.booleans()),
    )


def everything(track):
    return Selection(track, np.ones(len(track), bool))


@st.composite
def an_edit(draw):
    """A function from keys to keys, as the window would make it."""
    time, degrees, on = draw(frames), draw(triples), draw(st.booleans())
    method, euler = draw(st.sampled_from(list(METHODS))), draw(st.sampled_from(CONVENTIONS))
    factor, other = draw(st.sampled_from([1e-13, 1e-7, 0.3, 1.25, 1e12])), draw(tracks(3))
    column = draw(st.sampled_from(["stops", "long_way", "breakdowns"]))
    ease, kind = draw(st.sampled_from(ANY_EASE)), draw(st.sampled_from(slopes.HANDLES))

    def posed(k):
        pose = Pose.from_degrees(degrees, k.track.euler if on else euler)
        return replace(pose, has_angles=factor < 1)

    def remedy(mend):
        return lambda k: edits.with_track(k, mend(k.track, k.selected[1:]))

    choices = {
        "key": lambda k: edits.set_key(k, time, posed(k), method),
        "key on show": lambda k: edits.set_key(k, time, Pose.on(k.track, method, time), method),
        "angle": lambda k: edits.set_angle(k, 0, 1, degrees[0]),
        "delete": edits.delete,
        "shift": lambda k: edits.shift(k, time),
        "nudge": lambda k: edits.nudge(k, 1, 30),
        "scale": lambda k: edits.scale(k, factor, time, 30 if on else None),
        "reverse": edits.reverse,
        "space": edits.space_evenly,
        "speed": edits.constant_speed,
        "duplicate": lambda k: edits.duplicate(k, 30),
        "paste": lambda k: edits.paste(k, edits.copied(everything(other)), time),
        "flag": lambda k: edits.set_flag(k, column, on),
        "ease": lambda k: shaping.set_ease(k, ease),
        "handles": lambda k: shaping.set_handles(k, kind, k.selected[:, None] & [True, on, False]),
        "slope": lambda k: shaping.set_slope(k, 0, 1, 1, degrees[0], on),
        "velocity": lambda k: shaping.set_velocity(k, "squad", 1, 0, np.radians(degrees), on),
        "angles": lambda k: shaping.set_angles(k, k.track.degrees + k.selected[:, None] * degrees),
        "close": lambda k: edits.set_closed(k, on),
        "order": lambda k: edits.with_track(k, remedies.in_order(k.track, euler)),
        "filter": remedy(remedies.euler_filter),
        "add keys": remedy(remedies.add_keys),
        "add stops": remedy(remedies.add_stops),
    }
    name, picks = draw(st.sampled_from(list(choices))), draw(st.integers(1, 63))

    def apply(track):
        return choices[name](Selection(track, (picks >> np.arange(len(track)) % 6) % 2 > 0))

    return name, apply


@st.composite
def edited_tracks(draw):
    track = draw(tracks())
    for _, edit in draw(st.lists(an_edit(), max_size=3)):
        with suppress(InputError):
            track = edit(track).track if len(track) > 1 else track
    return track


def ordinary(track):
    """Whether the times leave enough digits to compare two motions by."""
    return len(track) > 1 and np.diff(track.times).min() > 1e-3 and abs(track.times).max() < 1e4


def moments(track):
    start, end = track.span
    return start + (end - start) * (np.arange(-20, 220) + 0.318) / 200


@pytest.mark.parametrize("method", ["euler", "slerp", "source"])
@given(edited_tracks(), st.lists(frames, min_size=1, max_size=3))
def test_keying_the_pose_on_show_keeps_the_motion_on_show(method, track, times):
    assume(ordinary(track) and not eases.swings(track.column("eases")).any())
    keys, t = Selection.unselected(track), moments(track)
    for time in times:
        keys = edits.set_key(keys, time, Pose.on(keys.track, method, time), method)
        assert np.abs(keys.times - time) < 1e-6
        assert not keys.note
    assert_same_rotation(keys.track.curve(method)(t), track.curve(method)(t), 1e-6)
    assert_close(keys.track.degrees[np.isin(keys.track.times, track.times)], track.degrees, 1e-6)
    if method == "euler":
        assert_close(
            keys.track.curve(method).euler_angles(t), track.curve(method).euler_angles(t), 1e-6
        )


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=25)
@given(tracks(most=4), st.floats(0.02, 0.98))
def test_a_key_on_any_methods_curve_keeps_its_shape_or_says_by_how_much_not(method, track, share):
    time, t = track.span[0] + share * (track.span[1] - track.span[0]), moments(track)
    assume(np.abs(track.times - time).min() > 1e-3)
    keys = edits.set_key(Selection.unselected(track), time, Pose.on(track, method, time), method)
    before, after = (scipy_rotation(k.curve(method)(t)) for k in (track, keys.track))
    assert keys.times == [time]
    assert (len(keys.track) > len(track) + 1) == ("More keys" in keys.note)
    assert np.degrees((before.inv() * after).magnitude().max()) <= 0.1 or "changes" in keys.note


@given(edited_tracks(), st.floats(-50, 50), st.floats(0.1, 20), st.sampled_from([None, 30]))
def test_moving_or_scaling_all_keys_keeps_every_methods_path(track, seconds, factor, fps):
    assume(ordinary(track))
    keys = edits.scale(
        edits.shift(everything(track), seconds), factor, track.span[0] + seconds, fps
    )
    assert not keys.note
    for method in METHODS:
        # At exactly half a turn or a whole one, rounding picks the smooth methods' way.
        if METHODS[method].smooth and not METHODS[method].uses_angles and is_ambiguous(track):
            continue
        steps = np.diff(track.eased_times)
        if method == "spline" and steps.max() > 30 * steps.min():
            continue  # There it spins wildly, as the manual warns, and rounding decides how.
        before, after = (t.curve(method)(moments(t)) for t in (track, keys.track))
        # On wild keys the spline's sweeps do not quite settle, and rounding shows.
        assert_same_rotation(after, before, 0.02 if method == "spline" else 1e-5)


def is_ambiguous(track):
    dots = np.abs(np.einsum("ni,ni->n", track.quats[:-1], track.quats[1:]))
    return ((dots < 1e-6) | ((dots > 1 - 1e-9) & track.column("long_way")[:-1])).any()


@settings(max_examples=300)
@given(tracks(), an_edit())
def test_an_edit_that_drops_something_says_so(track, named):
    name, edit = named
    try:
        after, _, note = edit(track)
    except InputError:
        return

    def count(t, column):
        return t.has_angles.sum() if column == "stored_degrees" else t.column(column).sum()

    dropped = {
        c for c in ("stored_degrees", "stops", "long_way") if count(after, c) < count(track, c)
    }
    dropped |= {"keys"} if len(after) < len(track) else set()
    dropped |= {
        s for s in ("closed", "source", "tension") if getattr(track, s) != getattr(after, s)
    }
    dropped |= {"handles"} if track.handles.any() and after.handles is None else set()
    asked_for = {
        "delete": {"keys", "stored_degrees", "stops", "long_way"},
        "flag": {"stops", "long_way"},
        "close": {"closed"},
        # These divide a long way round into parts that are each short.
        **dict.fromkeys(["key", "key on show", "add keys"], frozenset({"long_way"})),
    }
    assert note or not dropped - asked_for.get(name, set())
    if name == "paste" and np.isin(track.times, after.times[edit(track).selected]).any():
        assert "replaced" in note


@settings(max_examples=150)
@given(
    edited_tracks(),
    st.text(),
    st.sampled_from(list(AXES.values())),
    st.sampled_from(["", "a b/é.obj", "//server/share/a.glb", "/\udcff.stl", "no ending"]),
    st.sampled_from([None, "reduced", "edited"]),
)
def test_whatever_is_saved_opens_again_whole(tmp_path_factory, track, text, axes, model, history):
    path = tmp_path_factory.getbasetemp() / "law.quatlab"
    model = ModelFile(path.parent / model, "-x", "+z", None) if model else "cube"
    scene = Scene.lone(text, track, axes, model, text, 30000 / 1001, 0.1, (0.2, 0.3))
    scene = replace(scene, imported_from=getattr(model, "path", None))
    if history and len(track) > 2:
        scene = reducing.every_nth(scene, 2)
        if history == "edited":
            scene = scene.with_track(replace(scene.track.take(slice(1, None)), closed=False))
    scene_file.write(scene, path)
    back = formats.read(path).scene
    assert_same_track(back.track, scene.track)
    if scene.recording:
        assert_same_track(back.recording, scene.recording)
    assert back.motion.edited == scene.motion.edited
    assert replace(back, rig=scene.rig) == scene


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=12)
@given(tracks(most=9), st.sampled_from([0.5, 20, 90]))
def test_reducing_keeps_the_settings_and_its_bound_between_keys_too(method, track, tolerance):
    assume(len(track) > 2)
    few, t = reducing.within(Scene.lone("", track), method, tolerance).track, moments(track)
    misses = scipy_rotation(few.curve(method)(t)).inv() * scipy_rotation(track.curve(method)(t))
    assert np.degrees(misses.magnitude().max()) <= tolerance
    assert_close(few.degrees, track.degrees[np.isin(track.times, few.times)], 1e-6)
    for setting in ("euler", "closed", "clamped", "tension", "source"):
        assert getattr(few, setting) == getattr(track, setting)
    for column in ("stops", "long_way"):
        assert few.column(column).sum() == track.column(column).sum()
