"""The scripting interface of every release is still available. Additions are allowed."""

import json
import sys

import harness

RELEASED = harness.ROOT / "testing" / "released"
sys.path.append(str(RELEASED))

from describe import describe  # noqa: E402


def losses(then, now, path=""):
    """Dictionaries may gain keys, and lists may grow at their end, but a default stays as it is."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [loss for key in then for loss in losses(then[key], now.get(key), f"{path}/{key}")]
    if isinstance(then, list) and isinstance(now, list) and not path.endswith("/default"):
        now = now[: len(then)]
    return [] if then == now else [f"{path} was {then!r}, and is {now!r}"]


class Released(harness.PluginTest):
    def test_every_release_is_still_supported(self):
        now = json.loads(json.dumps(describe()))
        releases = sorted(RELEASED.glob("*.json"))
        self.assertTrue(releases)
        for release in releases:
            self.assertEqual(losses(json.loads(release.read_text()), now), [], release.name)

    def test_a_removal_is_detected(self):
        then = {"order": ["a", "b"], "default": [], "name": {"x": 1}}
        self.assertEqual(losses(then, {"order": ["a", "b", "c"], "default": [], "name": {"x": 1, "y": 2}}), [])
        self.assertEqual(len(losses(then, {"order": ["a", "c", "b"], "default": [1], "name": {}})), 3)


harness.main()
