"""Trying an HTTP request again when the server is busy or the connection breaks."""

import time
from collections.abc import Callable
from contextlib import suppress
from email.utils import parsedate_to_datetime
from typing import TypeVar

from replicate.errors import UnavailableError, logger

_ATTEMPTS = 4
_FIRST_WAIT_SECONDS = 0.5
_LONGEST_WAIT_SECONDS = 60
_PASSING = (408, 429, 500, 502, 503, 504)

T = TypeVar("T")


def with_retries(request: Callable[[], T]) -> T:
    from aiohttp import ClientError, ClientResponseError

    attempt = 0
    while True:
        wait, attempt = _FIRST_WAIT_SECONDS * 2**attempt, attempt + 1
        try:
            return request()
        except ClientResponseError as error:
            cause = f"answers {error.status} {error.message}"
            if error.status == 404:
                raise UnavailableError(
                    "The remote has no trajectories of this run: check it, or run `dvc push`."
                ) from None
            if error.status not in _PASSING:
                raise UnavailableError(f"The remote {cause}: check --remote, and your access to it.") from None
            wait = max(wait, _seconds_in(error.headers.get("Retry-After", "") if error.headers else ""))
        except (ClientError, ConnectionError, TimeoutError) as error:
            cause = f"broke off or does not answer ({type(error).__name__})"
        if wait > _LONGEST_WAIT_SECONDS:
            raise UnavailableError(f"The remote {cause}, and asks us to wait {wait:.0f} s: try again then.")
        if attempt == _ATTEMPTS:
            raise UnavailableError(f"The remote {cause}, after {attempt} tries: check --remote, or try again later.")
        logger.info("The remote %s: trying again in %.3g s.", cause, wait)
        time.sleep(wait)


def _seconds_in(retry_after: str) -> float:
    """The header holds seconds or a date."""
    with suppress(ValueError):
        if retry_after.isdigit():
            return float(retry_after)
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    return 0.0
