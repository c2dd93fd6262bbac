"""Watch IESO's dispatch instructions, and answer each one by what the plant can do.

    python examples/ieso_watch_and_answer.py http://127.0.0.1:8000/ieso

IESO_USER and IESO_PASSWORD default to the sandbox's. Set IESO_CURSOR to the name of a file, and
the next run goes on where this one stopped.
"""

import os
import sys
import time
from datetime import timedelta
from pathlib import Path

import gridwire
from gridwire import ieso

CAPACITY_MW = 200.0
START_DELAY = timedelta(minutes=15)


def answer(client: ieso.Client, dispatch: ieso.DispatchInstruction) -> ieso.DispatchState:
    """The plant's decision. The client never makes it for you."""
    if dispatch.amount is not None and dispatch.amount > CAPACITY_MW:
        return client.reject(dispatch).state
    if dispatch.dispatch_type is ieso.DispatchType.START and dispatch.sync_time:
        return client.accept(dispatch, alt_sync_time=dispatch.sync_time + START_DELAY).state
    return client.accept(dispatch).state


def handle(client: ieso.Client, dispatch: ieso.DispatchInstruction) -> None:
    name = f"{dispatch.message_id} ({dispatch.dispatch_type}, {dispatch.resource_id})"
    if dispatch.state is not ieso.DispatchState.NEW:
        print(f"{name} is now {dispatch.state}, {'active' if dispatch.active else 'not active'}")
        return
    try:
        print(f"{name} answered: {answer(client, dispatch)}")
    except gridwire.OutcomeUnknown as error:
        # If the answer arrived, the next poll shows it. If not, someone must act before it expires.
        print(f"{name} NEEDS ATTENTION: {error}")
    except gridwire.Refused as error:
        print(f"{name} NEEDS ATTENTION, the answer was refused: {error}")


def save(cursor: ieso.Cursor, file: Path) -> None:
    """By way of a second file, so that a crash cannot leave half a cursor."""
    draft = file.with_name(f"{file.name}.new")
    draft.write_text(cursor.dumps())
    draft.replace(file)


def main(base_url: str) -> None:
    login = ieso.PasswordLogin(os.getenv("IESO_USER", "demo"), os.getenv("IESO_PASSWORD", "demo"))
    file = Path(name) if (name := os.getenv("IESO_CURSOR")) else None
    cursor = ieso.Cursor.loads(file.read_text()) if file and file.exists() else ieso.Cursor()
    with ieso.Client(base_url, auth=login) as client:
        # A real service goes on for ever.
        for _ in range(2):
            try:
                for dispatch in client.watch(cursor=cursor, polls=1):
                    if file:
                        save(cursor, file)  # It holds all before this instruction.
                    handle(client, dispatch)
            except gridwire.AuthenticationError:
                raise  # Trying again could lock the account.
            except gridwire.Error as error:
                # The cursor has passed over nothing, so the next poll takes up what is left.
                print(f"The poll NEEDS ATTENTION: {error}")
            finally:
                if file:
                    save(cursor, file)
            time.sleep(0.5)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
