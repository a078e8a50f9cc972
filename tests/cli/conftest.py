from tests.standin.fixtures import *  # noqa: F403
