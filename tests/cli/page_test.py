"""Tests the pages that --report writes, in headless Chromium."""

import json
import unittest

from browser import BROWSER, Browser
from program import HALL, ProgramTest, with_chance
from splitting_test import PASSING

BUMP = '"no bump": P>=0.99 [ G<=6 forall p in pair: gap(p, strangers(p)) > 0.1 ]'
MARKUP = "</script><img src=x onerror=alert(1)><!--'&amp;\u2028{{data}}"


@unittest.skipUnless(BROWSER, "there is no chromium")
class Pages(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def show(self, *words, exits=0, says=(), has=()):
        """Opens a command's page at a phone's width."""
        self.call(*words, "--report", "page.html", exits=exits)
        self.browser.open(self.folder / "page.html", width=380)
        text = self.browser.ask("document.querySelector('main').textContent")
        self.assertEqual(self.browser.complaints(), [])
        for fragment in ("To reproduce this", *says):
            self.assertIn(fragment, text)
        self.assertNotRegex(text, r"undefined|NaN|null|\[object")
        self.assertNotRegex(self.browser.ask("document.querySelector('main').innerHTML"), "NaN|Infinity|undefined")
        for selector in has:
            self.assertTrue(self.browser.each(selector), selector)
        self.assertEqual(self.browser.ask("document.documentElement.scrollWidth"),
                         self.browser.ask("document.documentElement.clientWidth"))

    def recording(self):
        self.call("simulate", "hall.yaml", "--duration", 9, "-o", "run.csv")
        return "run.csv"

    def test_a_counterexample_is_played_by_keyboard(self):
        self.show("check", "hall.yaml", "-p", BUMP, "--runs", 64, exits=1,
                  says=["fails", "Counterexample: run", "Witness: run", "turns out false", "first 64 runs", "others-"],
                  has=[".wall", ".person.series0", ".ring.now.bad", ".truth.false", ".truth.true", "path.heat",
                       ".band"])
        browser = self.browser

        def places():
            return browser.each(".example-run:first-child .floor .person", "node.getAttribute('cx')")

        at_moment = places()
        browser.ask("document.querySelector('.example-run input').focus()")
        browser.press("Home", 36)
        at_start = places()
        self.assertNotEqual(at_start, at_moment)
        self.assertEqual(browser.each(".time")[0], "0.00 s")
        browser.press("ArrowRight", 39)
        self.assertEqual(browser.each(".time")[0], "0.05 s")
        browser.ask("document.querySelector('.play').focus()")
        browser.press("Enter", 13, "\r")
        browser.ask("new Promise((done) => setInterval(() => document.querySelector('input').value > 5 && done(), 20))")
        self.assertNotEqual(places(), at_start)
        browser.ask("document.querySelectorAll('.controls button')[1].click()")
        self.assertEqual((places(), browser.each(".play")[0]), (at_moment, "Play"))
        browser.ask("document.querySelector('[aria-pressed]').click()")
        self.assertNotEqual(places(), at_moment)
        self.assertEqual(browser.complaints(), [])

    def test_dark_and_print(self):
        self.show("check", "walker.yaml", "-p", with_chance(0.5), "--runs", 16)
        self.browser.open(self.folder / "page.html", scheme="dark")
        paper = "getComputedStyle(node).backgroundColor"
        self.assertNotEqual(self.browser.each("body", paper), ["rgb(255, 255, 255)"])
        self.browser.call("Emulation.setEmulatedMedia", media="print",
                          features=[{"name": "prefers-color-scheme", "value": "dark"}])
        self.assertEqual(self.browser.each("body", paper), ["rgb(255, 255, 255)"])
        self.assertEqual(set(self.browser.each("button", "getComputedStyle(node).display")), {"none"})

    def test_measures_and_comparisons(self):
        self.show("check", "walker.yaml", "--runs", 32, "-p", "Q(0.9)=? [ first<=1 x(ann) > 1.5 ]",
                  "-p", "E=? [ highest<=1 speed(ann) ]", "-p", "E=? [ robustness G<=1 x(ann) < 1.5 ]",
                  "-p", f"P [ {with_chance(0.9)} ] >= P [ {with_chance(0.1)} ]", exits=(0, 3),
                  says=["Distribution of the measure", "censored", "Highest of the first runs", "the second formula"])
        self.show("check", "walker.yaml", "-p", with_chance(0.5), "--runs", 64, "--baseline-set",
                  "people.ann.at=[-0.3, 0]", says=["the baseline", "against"])

    def test_sweeps_and_searches(self):
        sweep = ["check", "walker.yaml", "-p", "const d; const t = 1; P>=0.5 [ F<=t x(ann) > d ]"]
        self.show(*sweep, "--const", "d=1:0.25:2", "--const", "t=1:1:2", "--runs", 32, exits=1, says=["t=2", "Along d"],
                  has=[".curve.series1 .band", ".hollow .marker"])
        self.show(*sweep, "--const", "d=0.8:0.4:2", "--search", says=["stops holding"], has=["svg.chart .bracket"])

    def test_rare_events_and_checks_that_are_cut_short(self):
        self.show("check", self.write("passing.yaml", PASSING), "-p", "const d; G<=2.5 gap(ann) > d", "--const",
                  "d=0.06:0.04:0.1", "--method", "splitting", "--particles", 32, "--relative-error", 0.9,
                  says=["The rare outcome", "probability of false"])
        self.show("check", "hall.yaml", "-p", BUMP, "-p", "E=? [ highest<=1 speed(ann) ]", "--time-limit", 1e-9,
                  exits=3, says=["cut short", "The time limit came"])

    def test_monitor(self):
        self.show("monitor", self.recording(), "--scene", "hall.yaml", "-p", "G<=8 x(ann) < 4", "-p",
                  "G<=99 x(ann) < 99", exits=1, says=["x(ann) < 4 is false", "undecided"], has=[".wall", ".ring"])
        self.write("signals.csv", "time,alarm,door\n0,0,0\n1,1,0\n2,0,0\n3,0,0\n4,0,1\n")
        self.show("monitor", "signals.csv", "-p", "G<=2 (alarm = 1 => F<=2 door = 1)", exits=1,
                  says=["At 3 s the formula turns out false", "alarm = 1 => (F<=2 door = 1)"])

    def test_groups(self):
        self.write("truth.txt", "ann bob\n")
        self.show("groups", self.recording(), "--truth", "truth.txt", says=["ann and bob", "F1"], has=[".link"])
        self.show("groups", "run.csv", "--at", 0, says=["in view at 0 s"])

    def test_plan(self):
        self.show("plan", "hall.yaml", "--user", "ann", "--runs", 16, says=["ann: ", "advised"],
                  has=[".fan .move", ".fan circle.advised", ".floor .goal"])

    def test_predict(self):
        self.show("predict", "hall.yaml", "--modes", 3, "--runs", 64, says=["from 64 runs", "After 4.8 s"],
                  has=[".track"])
        last = self.browser.each(".player path.heat", "node.getAttribute('d')")
        self.browser.ask("document.querySelector('input').focus()")
        self.browser.press("Home", 36)
        self.assertNotIn(self.browser.each(".player path.heat", "node.getAttribute('d')"), ([], last))

    def test_evaluate(self):
        self.show("evaluate", self.recording(), "--runs", 20, "--moments", 3, says=["Reliability", "straight line"],
                  has=[".curve.series0 .marker"])

    def test_names_stay_text(self):
        name = MARKUP + '"'
        scene = HALL.replace("ann", json.dumps(name)).replace("pair", json.dumps("g" + name))
        scene = self.write("<b>&.yaml", scene.replace("west", json.dumps("z" + name)))
        self.show("check", scene, "-p", f'"{MARKUP}": G<=1 x(`{name}`) < 2.6', "--runs", 16,
                  says=[f"x(`{name}`) < 2.6 is false", "g" + name])
        self.assertEqual(self.browser.each("h2 span")[0], MARKUP)
        self.assertEqual(self.browser.ask("document.title"), "crowdcheck check: <b>&.yaml")
        self.assertEqual((self.browser.each("img, b"), len(self.browser.each("script"))), ([], 2))


if __name__ == "__main__":
    unittest.main()
