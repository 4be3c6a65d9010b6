"""The map page in headless Chromium: make test-browser. Screenshots go to build/browser."""

import json
import os
import shutil
from xml.etree import ElementTree

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from harness import MARKUP, TWO_WAYS, CommandTest, place, query
from support import PROJECT

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
TRIP = "#stops={},{};{},{}".format(*place(0, 0), *place(400, 0))
# Records the text that the tiles are given to write.
SPY = """const fillText = CanvasRenderingContext2D.prototype.fillText;
         window.written = [];
         CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
             written.push(text); fillText.call(this, text, ...rest); };"""


def start_browser(downloads):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    return webdriver.Chrome(options=options, service=Service(shutil.which("chromedriver")))


def resize(browser, width, height, scale=1):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": width, "height": height, "deviceScaleFactor": scale, "mobile": width < 500})


class TestPage(CommandTest):
    def setUp(self):
        super().setUp()
        self.load(TWO_WAYS)
        query("UPDATE map.weightings SET name = %s WHERE name = 'quiet'", MARKUP)
        self.address = self.serve()
        self.browser = start_browser(self.directory)
        self.addCleanup(self.browser.quit)
        self.browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": SPY})
        resize(self.browser, 1280, 860)

    def tearDown(self):
        pictures = PROJECT / "build/browser"
        pictures.mkdir(parents=True, exist_ok=True)
        self.browser.save_screenshot(str(pictures / f"{self._testMethodName}.png"))
        self.assertEqual([entry for entry in self.browser.get_log("browser")
                          if entry["level"] == "SEVERE"], [])

    def find(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def expect(self, look, expected):
        try:
            WebDriverWait(self.browser, 20, 0.05, [StaleElementReferenceException]).until(
                lambda _: look() == expected and self.find("body[aria-busy=false]"))
        except TimeoutException:
            self.assertEqual(look(), expected)
            raise

    def distances(self):
        """Of the distinct routes, and last of the route for the sliders."""
        return [cell.text.split("\n")[0] for cell in self.find("#routes td:nth-child(2)")]

    def open_trip(self):
        self.browser.get(self.address + TRIP)
        self.expect(self.distances, ["400", "600", "400"])

    def download(self, button, name):
        self.find(button)[0].click()
        self.expect((self.directory / name).exists, True)
        return (self.directory / name).read_text()

    def test_routes_sliders_and_a_shared_address(self):
        self.open_trip()
        self.assertEqual([len(self.find(part)) for part in ("path.route", "#plot .option")], [2, 2])
        self.assertIn("OpenStreetMap", self.find(".leaflet-control-attribution")[0].text)
        self.find("#sliders input")[0].send_keys(Keys.HOME)
        self.expect(self.distances, ["400", "600", "400"])
        self.find("#sliders input")[1].send_keys(Keys.END)
        self.expect(self.distances, ["400", "600", "600"])
        self.expect(lambda: "weights=0,17," in self.browser.current_url, True)
        self.browser.refresh()
        self.expect(self.distances, ["400", "600", "600"])
        self.find("#plot .option")[0].send_keys(Keys.ENTER)
        self.expect(self.distances, ["400", "600", "400"])

    def test_clicking_and_dragging_stops(self):
        self.open_trip()
        west, east = (stop.location["x"] for stop in self.find(".stop"))
        # Leaflet's first move only starts the drag, so the pointer lets go beside the stop.
        held = ActionChains(self.browser).click_and_hold(self.find(".stop")[1])
        held.move_by_offset(0, 40).move_by_offset((west - east) // 2, 0).pause(0.5)
        held.release().perform()
        self.expect(lambda: [abs(int(metres) - 200) < 4 for metres in self.distances()], [True] * 2)
        ActionChains(self.browser).move_to_element_with_offset(
            self.find(".stop")[0], (east - west) // 4, 40).click().perform()
        self.expect(lambda: [abs(int(metres) - 300) < 8 for metres in self.distances()], [True] * 2)
        self.assertRegex(self.find("#hint")[0].text, r"Moved onto a street: C\s\d+\sm")
        self.find("#clear")[0].click()
        self.expect(lambda: self.find(".stop, path.route"), [])

    def test_downloads_and_sql(self):
        self.open_trip()
        features = json.loads(self.download("#geojson", "routes.geojson"))["features"]
        self.assertEqual([round(each["properties"]["distance"]) for each in features],
                         [400, 600, 400])
        self.find("#routes tbody tr")[1].click()
        points = ElementTree.fromstring(self.download("#gpx", "routes.gpx")).findall(".//{*}trkpt")
        self.assertEqual([(float(point.get("lon")), float(point.get("lat"))) for point in points],
                         [place(0, 0), place(0, 100), place(400, 100), place(400, 0)])
        self.find("summary")[0].click()
        rows = query(self.find("#sql")[0].text.split(";")[0])
        self.assertEqual([round(row[1][0]) for row in rows], [400, 600])

    def test_reach(self):
        self.browser.get(self.address + "#stops={},{}".format(*place(200, 0)))
        self.expect(lambda: self.find("#hint")[0].text, "Now click where you want to go.")
        self.find("#show-reach")[0].click()
        self.find("#limit")[0].send_keys(Keys.CONTROL, "a", Keys.NULL, "150", Keys.ENTER)
        self.expect(lambda: [band.text.split()[-1] for band in self.find("#bands li")],
                    ["50", "100", "150"])
        self.assertEqual(len(json.loads(self.download("#geojson", "reach.geojson"))["features"]), 6)

    def test_names_stay_text(self):
        self.open_trip()
        self.assertIn(MARKUP, self.find("#routes")[0].text)
        self.expect(lambda: set(self.browser.execute_script("return written")), {MARKUP})
        self.assertEqual((self.browser.title, self.find("#routes img")), ("map · idaq", []))

    def test_warnings_appear(self):
        self.browser.get(self.address + "#stops=9,0;9.5,0&weights=1,x")
        self.expect(lambda: len(self.find("#messages p")), 2)
        self.assertRegex(self.find("#messages")[0].text, "stop B")
        self.assertRegex(self.find("#messages")[0].text, 'wrong value for "weights"')

    def test_a_new_import_is_not_shown_under_the_old_headings(self):
        self.open_trip()
        self.load(TWO_WAYS, "--profile=car")
        self.find("#reverse")[0].click()
        self.expect(self.distances, [])
        self.assertIn("Reload this page", self.find("#messages")[0].text)

    def test_reach_says_how_far_a_stop_moved(self):
        self.browser.get(self.address + "#view=reach&stops={},{}".format(*place(200, -40)))
        self.expect(lambda: self.find("#hint")[0].text.split()[-3:], ["A", "40", "m."])

    def test_a_phone(self):
        resize(self.browser, 375, 740, 2)
        self.open_trip()
        self.assertEqual(self.browser.execute_script(
            "return [...document.querySelectorAll('html, aside')].map(part => part.scrollWidth)"),
            [375, 375])
        self.assertEqual(self.find("#map")[0].size["width"], 375)
