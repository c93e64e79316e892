import pytest
from typespark_driver.common.failure import Failure
from typespark_driver.sniffing.encoding import find_encoding
from typespark_driver.sniffing.head import Head

WESTERN = "name,city\nRenée,Zürich\nJoão,São Paulo\n"
JAPANESE = "名前,都市\n山田太郎,東京都\n"


def head_of(data, is_whole=True):
    return Head("file:/people.csv", data, is_whole, is_compressed=False, file_size=len(data))


@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_finds_the_text(codec):
    head = head_of(WESTERN.encode(codec))
    assert find_encoding(head, None).decode_head(head) == WESTERN


def test_a_head_may_end_inside_a_character():
    head = head_of("a,b\n1,é".encode()[:-1], is_whole=False)
    assert find_encoding(head, None).codec == "utf-8"


def test_a_byte_order_mark_wins_over_the_option():
    assert find_encoding(head_of(WESTERN.encode("utf-16")), "cp1252").codec == "utf-16"


def test_another_script_must_be_named():
    head = head_of(JAPANESE.encode("shift_jis"))
    with pytest.raises(Failure, match=r"AMBIGUOUS_FORMAT.*/people\.csv.*`encoding`"):
        find_encoding(head, None)
    assert find_encoding(head, "shift_jis").decode_head(head) == JAPANESE


@pytest.mark.parametrize("name", ["klingon", "base64"])
def test_refuses_what_is_no_character_set(name):
    with pytest.raises(Failure, match="INVALID_ARGUMENT"):
        find_encoding(head_of(b"a"), name)
