"""The live page in a real Chromium."""

from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By

from tests.deploy.tools import tool
from tests.support.servers import wait_until

_FIND_TASK = "[...document.querySelectorAll('[data-task]')].find((each) => each.dataset.task === arguments[0])"


def start_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = tool("chromium")
    # Chromium's own sandbox cannot start as root, which containers usually are.
    for flag in ("headless", "no-sandbox", "disable-dev-shm-usage", "no-proxy-server", "disable-background-networking"):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(tool("chromedriver")))


class Page:
    def __init__(self, driver):
        self.driver = driver

    def __getitem__(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def resize(self, width, height):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def text(self, selector):
        """In one step, since the page may replace the element at any time. Empty unless it can be seen."""
        script = "const found = document.querySelector(arguments[0]); return found?.checkVisibility() && found"
        return self.driver.execute_script(script + ".textContent", selector) or ""

    def each(self, selector, value="textContent"):
        return self.driver.execute_script(
            f"return [...document.querySelectorAll(arguments[0])].map((each) => each.{value})", selector
        )

    def wait_for(self, selector, text=""):
        return wait_until(lambda: text in (found := self.text(selector)) and found)

    def type(self, selector, keys):
        self[selector].clear()
        self[selector].send_keys(keys)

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
        wait_until(lambda: self.address != before and not self.text("#stop") and self.text("#job-state") == "Done")
        self.wait_for("#exports")
        return self.address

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
