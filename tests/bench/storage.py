"""Updates and queries under Edge++ and under LILO, at three sizes."""

import subprocess

from lib.measure import BIN

if __name__ == "__main__":
    subprocess.run([BIN / "bench-storage"], check=True)
