#include "catch.hpp"
#include "oracle.hpp"

namespace sumforge::testing {
namespace {

using namespace std::string_literals;

// The values with spaces between, or the refusal.
std::string read(const std::string& bytes, const Reading& reading = {}) {
  try {
    std::string text;
    for (const Decimal& value : read_values(bytes, reading).values) text += ' ' + value.to_string();
    return text.substr(1);
  } catch (const Error& error) {
    return "refused: "s + error.what();
  }
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (const bool high : {big_endian, !big_endian})
      bytes += static_cast<char>(high ? unit >> 8 : unit);
  }
  return bytes;
}

}  // namespace

TEST_CASE("amounts are read in their usual spellings") {
  for (const char* text :
       {"1234.50",           "1,234.50",    "1.234,50",       "1 234,50",     "1\u00a0234,50",
        "1\u202f234.50",     "1'234.50",    "1’234.50",       "$1,234.50",    "US$ 1,234.50",
        "1.234,50 €",        "EUR 1234,50", "1234.50usd",     "Fr. 1'234.50", "kr1 234,50",
        "+1234.50",          "1.2345e3",    "１２３４．５０", "=\"1234.50\"", "'1234.50",
        "د.ا.\u200f1234.50", "1234.50 ر.س", "١٬٢٣٤٫٥٠"}) {
    CAPTURE(text);
    CHECK(read_amount(text) == Decimal(123450, 2));
  }
  for (const char* text : {"-5", "−5", "5-", "(5)", "($5.00)", "$(5)", "-$5", "$-5", "- 5",
                           "(5,00 €)", "5,00- EUR", "-5.-"}) {
    CAPTURE(text);
    CHECK(read_amount(text) == -5);
  }
  CHECK(read_amount("₹12,34,567.00") == 1234567);
  CHECK(read_amount("$ -") == 0);
  CHECK(read_amount("د.ا.594") == 594);
  CHECK(read_amount("€.5") == Decimal(5, 1));
  CHECK(read_amount("1,234", ',') == Decimal(1234, 3));
  for (const char* text :
       {"",      "-",          "--5",        "(5",         "(-5)",   "5%",    "1,23,4", "12 34",
        "1.2.3", "01.02.2024", "2024-01-02", "INV 1001",   "R001",   "5k",    "0x10",   "1e",
        "1e999", "NaN",        "1,234",      "1\u2028234", "1\t234", "5x100", "12-345", "1/234"}) {
    CAPTURE(text);
    CHECK(failure_of([&] { read_amount(text); }) == Error::Kind::invalid);
  }
}

TEST_CASE("a ledger gives the same values however it was saved") {
  const std::vector<std::string> files{
      "1234.50\n-7.25\n300.00",
      "1,234.50\r\n\r\n(7.25)\r\n300.00\r\n\x1a",
      "Betrag\r1.234,50\r7,25-\r300,00\r",
      "Amount, EUR\n1234,50\n-7,25\n300,00\n",
      "Open items\nAmount\n\"1,234.50\"\n-7.25\n300.00\nTotal: 1,527.25\n",
      "1234.50, -7.25, 300.00",
      "1234.50 -7.25\n300.00\n",
      "\xef\xbb\xbfid,amount\nA,\"1,234.50\"\n,\nB,-7.25\n\"C\nD\",300.00\n",
      "sep=;\nNr;Betrag\nA;1.234,50 \x80\nB;-7,25 \x80\nC;300,00 \x80\nSumme;1.527,25 \x80\n",
      "[1234.50, -7.25, 300.00]",
      "1,234.50, -7.25,\n300.00\n",
      "Invoices March 2024\nAcme, Inc. 1,234.50\nFoo, Ltd -7.25\nGas 300.00\n",
      "Account,12345678\nDate,Amount\n1/2/24,1234.50\n1/3/24,-7.25\n1/4/24,300.00\n",
      "Who,Amount\nA,1234.50\nA Total,1234.50\nB,-7.25\nB,300.00\nB "
      "Total,292.75\n**Total**,1527.25\n",
      "A;1234,50\nB;-7,25\nC;300,00\n",
      "Account,12345678\n\nDate,Payee,Amount\n1/2/24,A,1234.50\n1/3/24,B,-7.25\n1/4/"
      "24,C,300.00\n,Total due,1527.25\n",
      "Report,,\nid,name,amount\nA,x,1234.50\nB,y,-7.25\n,Subtotal,1227.25\nid,name,amount\nC,z,"
      "300.00\n",
      "Invoice   Amount\n-------   ------\nINV-1     1,234.50\nINV-2     -7.25\nINV-3     300.00\n",
      "Rent $1,234.50\nBank fee -7.25\nTotal Energies 300.00 EUR\n",
      "| id | amount |\n|---|---:|\n| A | 1,234.50 |\n| B | -7.25 |\n| C | 300.00 |\n",
      utf16(u"\ufeffid\tamount\r\n😀\t1234.50\r\nB\t−7.25\r\nC\t300.00\r\n", false),
      "Amount\u20281234.50\u2029-7.25\u0085300.00\n",
      "id,amount\u2028\"A\nB\",1234.50\u2028C,-7.25\u2028D,300.00",
      "id\u2028no,amount\nA\u2028a,1234.50\nB\u2029b,-7.25\nC\u0085c,300.00\n",
      "Card, , Shop A, 1234.50, x\nCard, , Shop B, -7.25, y\nCard, , Shop C, 300.00, z\n",
      utf16(u"1234.50\n-7.25\n300.00\n", true),
  };
  for (const std::string& file : files) {
    CAPTURE(file);
    CHECK(read(file) == "1234.50 -7.25 300.00");
  }
}

TEST_CASE("columns are chosen by name or number, and ids come with the values") {
  const std::string file =
      "Open items\nInvoice No.,Net Amount,Tax\n1001,5.00,1\n\n\"caf\xe9\",6.00,2\nTotal,11.00,3\n";
  const ValueList list = read_values(file, {.column = "net_amount", .id_column = " INVOICE NO"});
  CHECK(list.ids == std::vector<std::string>{"1001", "café"});
  CHECK(list.notices == std::vector<std::string>{"line 6 is a total row and was left out"});
  CHECK(read_values(file, {.column = "3"}).ids == std::vector<std::string>{"3", "5"});
  CHECK(read("id,amount\n7,125.50\n8,300.25\n", {.id_column = "id"}) == "125.50 300.25");
  CHECK(read("7,125.50\n8,300.25\n", {.column = "2"}) == "125.50 300.25");
  const std::string sides =
      "Item    Debit    Credit\n"
      "Rent    100.00\n"
      "Salary           2000.00\n"
      "Food     30.00\n";
  CHECK(read(sides, {.column = "Debit"}) == "100.00 30.00");
  CHECK(read(sides, {.column = "Credit"}) == "2000.00");
  CHECK(read("Card, 4004, , Shop A, 594.84 CHF @ .9012, -594.44, D\n", {.column = "6"}) ==
        "-594.44");
  CHECK(read_values("=\"Nr\"\t=\"Net\"\n=\"007\"\t5.00\n", {.column = "Net", .id_column = "Nr"})
            .ids == std::vector<std::string>{"007"});
  CHECK(read("1,234\n5,678\n", {.decimal = '.'}) == "1234 5678");
  CHECK(read("1,234\n5,6\n") == "1.234 5.6");
  CHECK(read("$1,234\n$5\n") == "1234 5");
}

TEST_CASE("every guess that could lose or add a value is told") {
  for (const char* file :
       {"Rent,\nFood,30.00\nGas,45.00\n", "Rent,later\nFood,30.00\nGas,45.00\n",
        "Name,2024\nA,10.50\nB,30.25\n", "- 250.00\n- 300.50\n", "1\n2\n4\n7\n",
        "Item\tAmount\n\"Big\t10\nbar 5\"\t30\nbaz\t40\n", "No Amount\n1 250.00\n2 300.50\n",
        "1 250,00\n2 300,50\n", "7,125.50\n8,300.25\n"}) {
    CAPTURE(file);
    CHECK(read_values(file).notices.size() == 1);
  }
}

TEST_CASE("a space within amounts is no cause for doubt where the file settles it") {
  CHECK(read("No Amount\n1 250.00\n2 300.50\n", {.column = "2"}) == "250.00 300.50");
  for (const char* file : {"Amount\n1 250.00\n2 300.50\n", "Net amount\n1 250.00\n300.50\n",
                           "Net amount\n1\u00a0250.00\n2\u00a0300.50\n", "1250,00\n300,50\n"}) {
    CAPTURE(file);
    CHECK(read_values(file).values.at(0) == 1250);
    CHECK(read_values(file).notices.empty());
  }
}

TEST_CASE("what is unclear or wrong is refused with its cause") {
  const std::string digits(130, '7');
  std::string groups = "1";
  while (groups.size() < 130) groups += ",234";
  const std::vector<std::pair<std::string, std::string>> files{
      {"1,234\n5,678\n", "--decimal"},
      {"1.50\n2,50\n3.50\n", "line 2: '2,50'"},
      {"5\nfive\n6\n", "line 2: 'five'"},
      {"12.5O\n7\n8\n", "line 1: '12.5O'"},
      {"Amount\noops\n7\n8\n", "line 2: 'oops'"},
      {"id,paid\nA,oops\nB,7\nC,8\n", "line 2, column 'paid': 'oops'"},
      {"id,paid\nA,5\nB;6.00\nC,8\n", "line 3: it is not clear"},
      {"id,paid\nA,1,234.50\nB,7\nC,8\n", "line 2 has 3 cells"},
      {"id,paid\n\"A,5\nB,7\nC,8\n", "line 2: a quote"},
      {"id,net,tax\nA,5,1\nB,7,2\n", "'net', 'tax'"},
      {"id,amount\n7,125.50\n8,300.25\n", "'id', 'amount'"},
      {"PK\3\4[Content_Types].xml", "damaged"},
      {"\xff\xfe"
       "1",
       "UTF-16"},
      {"Rent - 1,800.00\nPower - 1,045.10\n", "line 1"},
      {"Rent 1 200,00\nFood 300,50\nGas 45,10\n", "line 1"},
      {"Rent 5.00\nPage 1 of 2\nGas 7.00\n", "line 2"},
      {"$5k\n30.00\n45.00\n", "line 1: '$5k'"},
      {"Invoice,Amount (USD)\n1001,100.00 CR\n1002,50.00 DR\n", "'Amount (USD)'"},
      {"Item,Amount,Note\nA,1,234.50\nB,20.00,x\nC,30.00,y\n", "line 2"},
      {"id, amount\n1,25\n2,30\n", "'id', 'amount'"},
      {"", "no numbers"},
      {"id,amount\nA\0B,5\n"s, "zero byte"},
      {"[1.5O, 7.25, 3.00]", "no column"},
      {"id,value\nA," + digits + "\nB," + digits, "too many digits"},
      {"a $" + digits + ".50\nb $" + digits + ".25", "too many digits"},
      {digits + ", " + digits, "too many digits"},
      {"id;net\nA;" + groups + "\nB;" + groups, "too many digits"},
      {":20:STARTUMS\r\n:25:1234/5678\r\n:60F:C260312EUR1,00\r\n", "MT940"},
      {"{1:F01BANKDEFFXXXX}{4:\n:20:1\n", "MT940"},
      {"OFXHEADER:100\nDATA:OFXSGML\n\n<OFX>\n<TRNAMT>-5.00\n", "OFX"},
      {"<?xml version=\"1.0\"?>\n<?OFX OFXHEADER=\"200\"?>\n<OFX>", "OFX"},
      {utf16(u"\ufeff!Type:Bank\nD3/13/26\nT-1,234.50\n^\n", false), "QIF"},
      {"<html><table><tr><td>5</td></tr></table></html>", "HTML"},
      {"1\n" + std::string(50, '9'), "line 2"},
  };
  for (const auto& [file, cause] : files) {
    const std::string outcome = read(file);
    CAPTURE(file, outcome);
    CHECK(outcome.starts_with("refused"));
    CHECK(outcome.find(cause) != std::string::npos);
  }
}

}  // namespace sumforge::testing
