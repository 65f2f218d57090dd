"""Tables in, schedules out.

`tables` turns a file into cells and `cells` turns a cell into a value. `columns`, `times` and
`setups` give them their meaning for `reading`. `writing` and `storage` go the other way.
"""
