# To freeze the drivers into a MicroPython image, include() this file from the board's manifest.
package("ledboost", base_path="drivers")  # noqa: F821 (the build supplies it)
