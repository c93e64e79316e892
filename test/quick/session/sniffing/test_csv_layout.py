import pytest
from typespark_driver.common.failure import Failure
from typespark_driver.sniffing.csv_layout import sniff
from typespark_driver.sniffing.head import Head


def sniffed(text, wanted=(), size=2**17, **options):
    data = text.encode()

    def read(path, count):
        return Head(path, data[:count], len(data) <= count, False, len(data))

    return sniff(read("file:/orders.csv", size), options, wanted, read)


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_finds_the_delimiter(delimiter):
    file = sniffed("id,note\n1,a\n2,b\n".replace(",", delimiter))
    assert file.layout.dialect.delimiter == delimiter
    assert file.rows == [["1", "a"], ["2", "b"]]


def test_decimal_commas_are_no_delimiters():
    assert sniffed("sku;price\na;1,5\nb;2,25\n").rows == [["a", "1,5"], ["b", "2,25"]]


def test_takes_the_hint_that_excel_writes():
    file = sniffed("sep=;\na;b,c\nx;y,z\n")
    assert (file.layout.names, file.records_above) == (["a", "b,c"], 2)


def test_refuses_to_choose_between_two_delimiters():
    with pytest.raises(Failure, match=r"AMBIGUOUS_FORMAT.*`delimiter`"):
        sniffed("a,b;c\nd,e;f\n")


@pytest.mark.parametrize("escape", '"\\')
def test_finds_the_escape(escape):
    file = sniffed(f'id,said\n1,"a {escape}"b{escape}", c"\n')
    assert (file.layout.dialect.escape, file.rows) == (escape, [["1", 'a "b", c']])


def test_a_quoted_line_break_keeps_the_file_in_one_task():
    assert sniffed('id,note\n1,"a\nb"\n').layout.line_break == "\n"
    assert sniffed('id,note\n1,"a b"\n').layout.line_break is None


def test_names_the_line_of_an_open_quote():
    with pytest.raises(Failure, match=r"MALFORMED_FILE.*Line 3 "):
        sniffed('id,note\n1,a\n2,"b\n3,c\n')


def test_passes_over_a_title():
    file = sniffed("Orders in May\n\nid,amount\n1,2.5\n2,4\n")
    assert (file.layout.names, file.records_above, file.warning) == (["id", "amount"], 2, None)


def test_finds_the_header_by_the_names_in_a_schema():
    file = sniffed("made,by hand\nOrder ID,Note\na,b\n", wanted={"orderid", "note"})
    assert (file.layout.names, file.rows) == (["Order ID", "Note"], [["a", "b"]])


def test_gives_every_column_a_name_of_its_own():
    assert sniffed("id,,ID\n1,2,3\n").layout.names == ["id", "column2", "ID_2"]


def test_asks_whether_a_row_of_values_is_the_header():
    with pytest.raises(Failure, match=r"AMBIGUOUS_FORMAT.*`header: false`"):
        sniffed("1,2.5\n2,4\n")
    assert len(sniffed("1,2.5\n2,4\n", header="false").rows) == 2


def test_reads_on_when_the_head_has_too_few_rows():
    assert len(sniffed("id,note\n" + f"1,{'x' * 500}\n" * 5, size=100).rows) == 5


def test_a_blank_file_has_no_layout():
    assert sniffed("\n \n") is None
