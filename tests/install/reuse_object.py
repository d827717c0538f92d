"""A compiler launcher that hands over the objects of the main build, so that a test need not compile them again.

REUSED names a folder with a file for each such object, which holds its path and then its flags. Another build of
crowdcheck must ask for the same flags, or it fails. Anything else is compiled.
"""

import os
import sys


def key_of(output):
    return output[output.rindex("CMakeFiles/"):].replace("/", "+")


def flags_of(words):
    """Returns a compiler command's flags, without paths and without -Werror, which changes no code."""
    ignored = ("-I", "-isystem", "-MD", "-MT", "-MF", "-Werror")
    return sorted({word for word in words if word.startswith("-") and not word.startswith(ignored)})


def main(command):
    output, source = (command[command.index(option) + 1] for option in ("-o", "-c"))
    if "CMakeFiles/crowdcheck_" not in output:
        os.execvp(command[0], command)
    with open(os.path.join(os.environ["REUSED"], key_of(output))) as entry:
        made, *flags = entry.read().splitlines()
    if flags != flags_of(command) or not os.path.exists(source):
        sys.exit(f"{source} is not compiled as in the main build: {set(flags) ^ set(flags_of(command))}")
    with open(made, "rb") as original, open(output, "wb") as copy:
        copy.write(original.read())
    with open(command[command.index("-MF") + 1], "w") as dependencies:
        dependencies.write(f"{output}:\n")


if __name__ == "__main__":
    main(sys.argv[1:])
