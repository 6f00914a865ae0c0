import sys

from quatlab.cli import main

sys.exit(main())
