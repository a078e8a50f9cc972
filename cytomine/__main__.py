"""`python -m cytomine`."""

import sys

from cytomine.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
