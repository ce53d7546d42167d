"""What a reader returns: tables or programs, with nothing checked against the mathematics."""

from prover.formats.draft.content import Claims, Draft, Piece, pieces_at, readings_of
from prover.formats.draft.layout import C_TRANSPOSED, ROW_MAJOR, Layout, read_shape
from prover.formats.draft.program import Program
from prover.formats.draft.table import Table, collect, is_sequence
