import sys

from dagmapview.cli import main

sys.exit(main())
