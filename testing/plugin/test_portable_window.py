"""Drives the real ParaView window with the portable plugin, whose panel has only ParaView's own widgets."""

import re

import harness
from window import APPLY, BACKGROUND, BASE, BODY, FILTER, HOLE, REDO, SOLVES, SUPPORT, TOP, UNDO, WindowTest, either
from window import pixels

SHOW_RESULTS, PICK_FOR = either((50, 532), (50, 545)), either((180, 562), (220, 571))
SECOND_ROW = either(627, 644)  # of Boundary Conditions, once the panel is scrolled


class PortableWindow(WindowTest):
    def picture(self, name):
        if harness.IS_VERSION_6 and name == "setup":
            super().picture("portable")

    def scroll(self, notches):
        """Turns the wheel over the panel's scroll bar."""
        button = 5 if notches > 0 else 4
        self.act("mousemove", either(276, 328), 700, "click", "--repeat", abs(notches), "--delay", 20, button)

    def pick_for(self, position, place=PICK_FOR):
        """Chooses an entry of the list Pick For."""
        self.click(*place)
        self.act("key", "Home", *["Down"] * position, "Return")

    def set_up(self, watch=False):
        self.pick_for(1)
        self.click(*BASE)
        self.click(*TOP)
        self.assertGreater(pixels(SUPPORT), 4000)
        self.scroll(4)
        for x, text in ((86, "uy"), (200, "-0.2*t")):
            self.click(x, SECOND_ROW, times=2)
            self.type(text)
            self.act("key", "Return")
        self.picture("setup")
        if watch:
            self.scroll(-40)
            self.pick_for(14)
            self.click(*HOLE)
        self.click(*APPLY)
        self.scroll(-40)

    def test_from_a_drawing_to_an_animation_with_its_trace_and_state(self):
        self.start_with_trace()
        self.open_drawing()
        self.set_up()
        self.show_and_play(SHOW_RESULTS)
        self.assertIn("sgbem.show(sGBEMContact1)", self.assert_trace_and_state_replay())
        self.assertIn("Estimated error", " ".join(self.ask(f"{FILTER}.GetPropertyValue('Status')").split()))

    def test_the_same_route_through_a_server(self):
        self.start_with_server()
        self.open_drawing()
        self.set_up()
        self.show_and_play(SHOW_RESULTS)
        self.assertNotRegex(self.log() + (self.folder / "server").read_text(), "ERR|WARN|Traceback")

    def test_an_edge_is_watched_and_the_report_saved(self):
        self.picture = lambda name: None
        self.start()
        self.open_drawing()
        self.set_up(watch=True)
        self.assert_model_is_in_view()
        self.search_panel("Report")
        self.click(*either((168, 560), (168, 570)))
        self.type("report.html")
        self.click(*either((52, 589), (52, 594)))
        self.assert_report_has_the_watched_peak(self.folder / "work" / "report.html")

    def test_picking_after_apply_and_undoing_the_filter(self):
        self.start()
        self.open_drawing()
        self.pick_for(1)
        self.click(*UNDO)  # of the new filter, while it is being picked for
        self.assertLess(pixels(BODY), 500)
        self.click(*REDO)
        self.click(*APPLY)
        self.scroll(-40)
        self.pick_for(1)  # while the chart is the active view
        self.click(600, 313)
        self.assertGreater(pixels(SUPPORT), 1000)
        self.click(*APPLY)
        self.assertEqual(self.ask(f"list({FILTER}.BoundaryConditions)"), ["edge1", "fixed", ""])
        self.assertEqual(self.ask(f"[{SOLVES}, {FILTER}.PickFor == 'Nothing']"), [2, True])
        self.assertEqual(re.findall("ERR|WARN|Traceback", self.log()), [], self.log())

    def test_picking_ends_with_its_panel_and_survives_auto_apply(self):
        self.start()
        self.open_drawing()
        self.pick_for(1)
        self.click(80, either(197, 188))  # the reader in the Pipeline Browser
        self.click(*BASE)
        self.assertEqual(pixels(SUPPORT), 0)
        self.click(110, either(241, 232))
        self.click(*either((367, 42), (366, 38)))  # Auto Apply
        for edge in (BASE, (600, 313)):  # Apply splits the view
            self.click(*edge)
            self.click(*APPLY)
        self.assertEqual(self.ask(f"{FILTER}.BoundaryConditions[1::3]"), ["fixed", "fixed"])

    def test_the_drawing_stays_in_view_after_a_hole_is_filled(self):
        self.start()
        self.read_drawing()
        before = pixels(BACKGROUND)
        self.scroll(1)
        self.pick_for(1, either((180, 685), (220, 694)))
        self.click(*either((788, 548), (815, 547)))
        self.click(*APPLY)
        self.assertLess(pixels(BACKGROUND), before + 500)
        self.assertIn("3 parts", self.ask("GetActiveSource().GetPropertyValue('Status')"))


harness.main()
