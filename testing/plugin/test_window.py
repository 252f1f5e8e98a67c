"""Drives the real ParaView window as the tutorial does, and looks at the screen."""

import re

import harness
import numpy as np
from window import ABOVE_LEGENDS, APPLY, BASE, BODY, CLOSE_MESSAGES, FILTER, PLAY, REDO, STRESSED, SUPPORT, TOP, UNDO
from window import HOLE, WindowTest, either, pixels, screen

import sgbem

OPEN, STICK, SLIP, ERROR = (240, 227, 66), (0, 115, 178), (214, 94, 0), (208, 32, 32)
PANEL = np.s_[485:760, 0:290]
PICK, SHOW_RESULTS = either((170, 564), (155, 574)), either((70, 532), (70, 545))
SAVE_REPORT = either((200, 532), (200, 545))


class Window(WindowTest):
    def set_up(self, watch=False):
        self.click(*PICK)
        self.click(*BASE)
        self.click(*TOP)
        self.assertGreater(pixels(SUPPORT), 4000)
        self.click(*either((110, 640), (95, 637)))  # the second row's kind
        self.picture("kinds")
        self.click(*either((100, 329), (85, 382)))
        self.type("-0.2*t")
        self.picture("setup")
        if watch:
            self.search_panel("Watched")
            self.click(*either((124, 560), (112, 570)))  # Pick
            self.click(*HOLE)
            self.search_panel("")
        self.click(*APPLY)

    def test_from_a_drawing_to_an_animation_with_its_trace_and_state(self):
        self.start_with_trace()
        self.open_drawing()
        self.set_up()
        self.show_and_play(SHOW_RESULTS)
        self.assertLessEqual(self.actions, 15)
        self.assertIn("sgbem.show(sGBEMContact1)", self.assert_trace_and_state_replay())

    def test_a_solid_is_previewed_solved_and_shown(self):
        self.picture = lambda name: None
        self.start(f"--data={harness.DATA / 'solid_lug.vtp'}")
        self.click(*APPLY)
        self.add_filter()
        self.assertGreater(pixels(SUPPORT), 500)
        self.click(*PICK)
        self.click(*TOP)
        self.key("Escape")
        self.click(*APPLY)
        self.wait_for("the end of the solve", lambda: np.ptp(screen().getpixel((APPLY[0] + 28, APPLY[1]))[:3]) < 9)
        self.settle()
        self.click(*SHOW_RESULTS)
        self.wait_for("the stick zone", lambda: pixels(STICK) > 100)
        self.assertNotRegex(self.log(), "ERR|WARN")

    def test_the_same_route_through_a_server(self):
        self.start_with_server()
        self.open_drawing()
        self.set_up()
        self.show_and_play(SHOW_RESULTS)
        self.assertNotRegex(self.log() + (self.folder / "server").read_text(), "ERR|WARN")

    def test_an_edge_is_watched_and_the_report_saved(self):
        self.picture = lambda name: None
        self.start()
        self.open_drawing()
        self.set_up(watch=True)
        self.assert_model_is_in_view()
        self.click(*SAVE_REPORT)
        self.type("shoe's report")
        self.act("key", "Return")
        self.assert_report_has_the_watched_peak(self.folder / "work" / "shoe's report.html")

    def test_a_mistake_keeps_the_picture_and_is_mended_and_undone(self):
        self.start()
        self.open_drawing()
        self.click(*PICK)
        self.click(*BASE)
        self.click(220, 614)  # the value, which "fixed" must not have
        self.type("5")
        self.click(*APPLY)
        self.assertIn('"fixed" takes no value', self.log())
        self.assertEqual(len(re.findall("ERR|WARN", self.log())), 1, self.log())
        self.assertGreater(pixels(ERROR, PANEL), 20)
        self.assertGreater(pixels(BODY), 500)
        self.click(*CLOSE_MESSAGES)
        self.click(220, either(662, 644))
        self.key("BackSpace")
        self.click(*either((170, 611), (155, 601)))  # Pick, while the chart is the active view
        self.click(600, 313)
        self.click(*APPLY)
        self.assertEqual(pixels(ERROR, PANEL), 0)
        self.assertGreater(pixels(OPEN, ABOVE_LEGENDS), 2000)
        self.assertGreater(pixels(SUPPORT, ABOVE_LEGENDS), 1000)
        self.click(*UNDO)
        self.click(*CLOSE_MESSAGES)
        self.assertEqual(pixels(SUPPORT), 0)
        self.assertEqual(self.ask(f"list({FILTER}.BoundaryConditions)"), ["edge1", "fixed", "5"])
        self.assertEqual(self.ask(f"list({FILTER}.EdgeNames)"), ["edge1", "0", "-29"])

    def test_a_drawing_with_nothing_left_out_opens_in_silence_and_results_end_undo(self):
        text = (harness.DATA / "shoe.dxf").read_text()
        centre_line = text.rindex("  0\nLINE")
        self.picture = lambda name: None
        self.start()
        self.open_drawing(text[:centre_line] + "  0\nENDSEC\n  0\nEOF\n")
        self.set_up()
        self.click(*SHOW_RESULTS)
        for button in (UNDO, REDO):
            self.click(*button)
        self.assertGreater(pixels(STRESSED), 1000)
        self.assertNotRegex(self.log(), "ERR|WARN")

    def test_the_panel_follows_the_picked_rows_and_then_the_error(self):
        self.picture = lambda name: None
        self.start()
        self.open_drawing()
        self.click(*PICK)
        for _ in range(9):
            self.click(*BASE)
        self.click(220, 750)  # the value in the panel's lowest line
        self.type("5")
        self.click(*APPLY)
        self.assertIn('row 9: "fixed" takes no value', self.log())
        self.assertGreater(pixels(ERROR, PANEL), 20)

    def test_a_stored_model_plays(self):
        self.start(f"--data={harness.DATA / 'punch.vtp'}")
        self.click(*APPLY)
        self.add_filter()
        self.click(*APPLY)
        self.assertGreater(pixels(OPEN, ABOVE_LEGENDS), 500)
        self.assertEqual(pixels(SLIP, ABOVE_LEGENDS), 0)
        self.click(*PLAY, wait=False)
        self.wait_for("a sliding contact", lambda: pixels(SLIP, ABOVE_LEGENDS) > 500 > pixels(STICK, ABOVE_LEGENDS))
        self.assertNotRegex(self.log(), "ERR|WARN")

    def test_a_solve_is_stopped_and_runs_again(self):
        model = sgbem.Model(NumberOfSteps=400_000, FrictionCoefficient=0.3)
        model.body(sgbem.rectangle((0, 0), (10, 3), bottom="foot", top="top", size=0.1))
        model.body(sgbem.rectangle((-5, -5), (15, 0), bottom="base", top="seat", size=0.2))
        model.fix("base")
        model.load("top", uy="-0.001*min(1, 1000*t)", ux="0.001*sin(20000*t)")
        model.contact("foot", "seat")
        model.save(self.folder / "long.vtp")
        self.start(f"--data={self.folder / 'long.vtp'}")
        self.click(*APPLY)
        self.add_filter()
        for solves in (1, 2):
            self.click(*APPLY, wait=False)
            self.wait_for("the dialog", lambda: self.find("^SGBEM Contact$"))
            self.wait_for("some steps", lambda: pixels((48, 140, 198), np.s_[345:370, 555:575]) > 50)
            self.click(765, 388)
            self.assertEqual(self.log().count("The run was stopped. Apply again to finish it. The results up"), solves)
            self.assertEqual(self.find("^SGBEM Contact$"), [])
            self.click(*CLOSE_MESSAGES)


harness.main()
