"""The live page in a real Chromium or Firefox."""

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from tests.deploy.tools import tool
from tests.support.servers import wait_until

_FIND_TASK = "[...document.querySelectorAll('[data-task]')].find((each) => each.dataset.task === arguments[0])"
_FIND_BUTTON = """[...document.querySelectorAll('button')].find(
    (each) => each.checkVisibility() && each.textContent.includes(arguments[0]))"""


def start_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = tool("chromium")
    # Chromium's own sandbox cannot start as root, which containers usually are.
    for flag in ("headless", "no-sandbox", "disable-dev-shm-usage", "no-proxy-server", "disable-background-networking"):
        options.add_argument(f"--{flag}")
    options.add_argument("--disable-gpu")  # an emulated one takes most of a core
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(tool("chromedriver")))


def start_firefox(downloads):
    options = webdriver.FirefoxOptions()
    options.binary_location = tool("firefox-esr")
    options.add_argument("--headless")
    preferences = {"network.proxy.type": 0, "browser.download.folderList": 2, "browser.download.dir": str(downloads)}
    for name, value in preferences.items():
        options.set_preference(name, value)
    return webdriver.Firefox(options, webdriver.FirefoxService(tool("geckodriver")))


class Page:
    def __init__(self, driver):
        self.driver = driver

    def __getitem__(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def resize(self, width, height):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        wait_until(lambda: self.driver.execute_script("return innerWidth") == width)
        self.wait_for_frame()

    def wait_for_frame(self):
        """Resize observers run just before a frame, and may shift what a script has measured until then."""
        self.driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def text(self, selector):
        """In one step, since the page may replace the element at any time. Empty unless it can be seen."""
        script = "const found = document.querySelector(arguments[0]); return found?.checkVisibility() && found"
        return " ".join((self.driver.execute_script(script + ".textContent", selector) or "").split())

    def each(self, selector, value="textContent.trim()"):
        return self.driver.execute_script(
            f"return [...document.querySelectorAll(arguments[0])].map((each) => each.{value})", selector
        )

    def wait_for(self, selector, text=""):
        return wait_until(lambda: text in (found := self.text(selector)) and found)

    def type(self, selector, keys):
        """In place of what the field holds."""
        field = self[selector]
        field.send_keys(Keys.CONTROL, "a")
        field.send_keys(Keys.DELETE, keys)

    def is_in_sight(self, selector):
        """Whole, and with nothing over its middle."""
        script = """
            const found = document.querySelector(arguments[0]), box = found.getBoundingClientRect();
            const front = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
            const isWithin = Math.min(box.top, box.left, innerHeight - box.bottom, innerWidth - box.right) > -1;
            return isWithin && found.contains(front);
        """
        return self.driver.execute_script(script, selector)

    def button(self, words):
        return wait_until(lambda: self.driver.execute_script(f"return {_FIND_BUTTON}", words))

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def upload(self, path):
        self["#file"].send_keys(str(path))
        wait_until(lambda: self.text("#read-status").startswith(path.name))

    @property
    def address(self):
        return self.driver.current_url.partition("#")[2]

    def run(self, button):
        """Starts a job, and returns its id once its final words are shown."""
        before = self.address
        self[button].click()
        wait_until(lambda: self.address != before and self.text(f"[aria-current=true][href='#{self.address}']"))
        wait_until(lambda: self.text("#job-state") == "Done" and not self.text("button[aria-busy=true]"))
        return self.address

    def open(self, server, job):
        self.driver.get(f"{server.http}/#{job.id}")
        self.wait_for("#exports")

    def plan(self):
        """Each operator's tasks in order, as the mix shows them."""
        script = """
            const tasksOf = (column) => [...column.querySelectorAll('[data-task]')].map((each) => each.dataset.task);
            return [...document.querySelectorAll('[data-station]')].map(
                (each) => [each.dataset.station + (each.dataset.side ?? ''), tasksOf(each)]);
        """
        return {operator: tasks for operator, tasks in self.driver.execute_script(script) if tasks}

    def lock_station(self, number):
        self[f'.station:has([data-station="{number}"]) .lock'].click()

    def task(self, task_id):
        return wait_until(lambda: self.driver.execute_script(f"return {_FIND_TASK}", task_id))

    def operator(self, station, side=""):
        return self[f'[data-station="{station}"]' + f'[data-side="{side}"]' * bool(side)]

    def place_of(self, task_id):
        """Such as "2L", or "2" on a one-sided line."""
        script = f"const {{station, side = ''}} = {_FIND_TASK}.closest('[data-station]').dataset; return station + side"
        return self.driver.execute_script(script, task_id)

    def drag(self, task_id, station, side=""):
        ActionChains(self.driver, duration=0).drag_and_drop(self.task(task_id), self.operator(station, side)).perform()
