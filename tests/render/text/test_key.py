from hypothesis import given
from hypothesis import strategies as st

from dagmapview.model.view.parts import Style
from dagmapview.render.color.coloring import ColorBar
from dagmapview.render.text.key import Key, key_height, key_layers


@given(
    st.lists(st.sampled_from(["", "a", "a long title " * 9]), min_size=1, max_size=4), st.integers(320, 1600)
)
def test_colour_bars_fit_the_width_whatever_their_titles(qapp, titles, width):
    key = Key(bars=tuple(ColorBar(title, (0xFF000000, 0xFFFFFFFF), ((0.0, "0"),)) for title in titles))
    height = key_height(key, (width, 1000), Style())
    bars = key_layers(key, 0, (width, height), Style())[1:-1]
    outlines = [bar.rectangles[1][0][0] for bar in bars]
    assert len(outlines) == len(titles)
    assert all(0 <= left < right <= width for left, _, right, _ in outlines)
