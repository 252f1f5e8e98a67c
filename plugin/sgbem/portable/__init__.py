"""The portable ParaView plugin: the compiled plugin's VTK filters and a simpler panel, written in Python.

`algorithms` runs on the server, and `client` in the process that holds the proxies. None of these modules may import
paraview.servermanager at its top, since ParaView can load a plugin before it has a session.
"""
