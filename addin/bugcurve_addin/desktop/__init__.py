"""The shortcuts that the installer puts on the Windows desktop and in the Start menu."""
