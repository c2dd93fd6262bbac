"""The one logger, which is named after the package."""

import logging

LOGGER = logging.getLogger(__name__.partition(".")[0])
