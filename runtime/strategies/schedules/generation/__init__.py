"""Serial schedule generation, which turns a list of tasks into start times.

`serial` places the tasks. It reads what each one needs from `requirements`, and keeps what is left of the resources in
profiles (`profile.pxd`), several resources to a machine word (`lanes`).
"""
