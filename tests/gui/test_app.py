import os
import subprocess
import sys

_START = """
import gc, sys
from dagmapview.gui import app
app._STARTING = 0
application = app.start_application()
print(gc.isenabled(), "ssl" in sys.modules)
application.processEvents()
print(gc.isenabled())
"""


def test_a_start_does_without_collections_and_ssl_and_then_collects_again():
    variables = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    printed = subprocess.check_output([sys.executable, "-c", _START], env=variables, text=True)
    assert printed.split() == ["False", "False", "True"]
