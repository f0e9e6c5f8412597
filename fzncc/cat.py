"""A script that copies standard input to standard output as it comes, for systems that have no `cat`."""

import errno
import os
import sys

READER_LEFT = 141  # the exit code that a shell gives for SIGPIPE
_BLOCK = 2**16  # bytes


def main() -> None:
    try:
        while data := os.read(0, _BLOCK):
            while data:
                data = data[os.write(1, data) :]
    except OSError as error:
        sys.exit(READER_LEFT if error.errno in (errno.EPIPE, errno.EINVAL) else f"cat: {error.strerror}")


if __name__ == "__main__":
    main()
