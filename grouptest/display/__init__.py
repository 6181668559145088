"""Pictures of a search, as SVG and HTML. Internal: notebooks reach it through `_repr_html_`.

It draws what the stages computed and decides nothing. Nothing imports it until something is shown.
"""
