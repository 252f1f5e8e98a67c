"""Debian 12's ParaView imports a function that its Python no longer has, and so cannot load any Python plugin."""

import inspect

inspect.getargspec = inspect.getfullargspec
