"""`python -m cytomine`."""

import sys

from cytomine.cli.main import run

if __name__ == "__main__":
    sys.exit(run())
