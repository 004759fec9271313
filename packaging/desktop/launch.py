"""The bundle's entry point."""

import sys

from dagmapview.cli import main

sys.exit(main())
