"""A built paper's PDF. pypdfium2 is imported on first use, since only a run that has a PDF needs it."""

import io
from collections.abc import Iterable
from contextlib import closing

_PICTURE_WIDTH = 900  # pixels


def page_texts(data: bytes, numbers: Iterable[int]) -> list[str]:
    """Of those pages that exist; -1 is the last. None is given for a file that cannot be read."""
    import pypdfium2

    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            wanted = dict.fromkeys(at % len(document) for at in numbers if -len(document) <= at < len(document))
            return [document[at].get_textpage().get_text_range() for at in wanted]
    except pypdfium2.PdfiumError:
        return []


def first_page_picture(data: bytes) -> bytes:
    """As PNG. It is empty for a file that cannot be read."""
    import pypdfium2

    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            page = document[0]
            picture = page.render(scale=_PICTURE_WIDTH / max(page.get_width(), page.get_height() / 2)).to_pil()
            picture.quantize(64).save(png := io.BytesIO(), "PNG")
            return png.getvalue()
    except pypdfium2.PdfiumError:
        return b""
