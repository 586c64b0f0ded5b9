#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "engine/reading/workbook/formats.hpp"
#include "engine/reading/workbook/xlsx_text.hpp"

namespace sumforge::engine {
namespace {

// How one part refers to another.
struct Relationship {
  std::string id;
  std::string type;
  std::string part;
};

std::vector<Relationship> relationships_of(const Archive& archive,
                                           const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  const std::string list = (folder / "_rels" / part.filename()).string() + ".rels";
  std::vector<Relationship> all;
  if (!archive.has(list)) return all;
  archive.for_each_element(list, [&](std::string_view name, XmlAttributes attributes) {
    if (name != "Relationship") return;
    const std::string_view type = attributes["Type"];
    const std::string target = with_forward_slashes(std::string(attributes["Target"]));
    all.push_back({std::string(attributes["Id"]), std::string(type.substr(type.rfind('/') + 1)),
                   (folder / target).lexically_normal().relative_path().string()});
  });
  return all;
}

// Returns the part of the first relationship whose `key` is `value`, or an empty name.
std::string part_where(const std::vector<Relationship>& all, std::string Relationship::*key,
                       std::string_view value) {
  const auto found = std::ranges::find(all, value, key);
  return found == all.end() ? "" : found->part;
}

// Returns the format of each cell style, in the order of their indices.
std::vector<NumberFormat> number_formats(const Archive& archive, const std::string& part) {
  std::vector<NumberFormat> formats;
  std::map<unsigned, NumberFormat> custom;
  bool in_cell_styles = false;
  archive.for_each_element(part, [&](std::string_view name, XmlAttributes attributes) {
    if (name.ends_with("Xfs")) in_cell_styles = name == "cellXfs";
    if (name != "numFmt" && (name != "xf" || !in_cell_styles)) return;
    const unsigned id =
        attributes["numFmtId"].empty() ? 0 : number_in<unsigned>(attributes["numFmtId"]);
    if (name == "numFmt") {
      custom.emplace(id, format_of_code(attributes["formatCode"]));
    } else if (formats.size() < most_rows) {
      formats.push_back(custom.contains(id) ? custom[id] : built_in_format(id));
    }
  });
  return formats;
}

// What the cells of all sheets refer to.
struct XlsxWorkbook {
  SharedStrings strings;
  std::vector<NumberFormat> formats;
  bool dates_are_from_1904 = false;
  /// Libraries that cannot calculate ask for this, and store 0 as each formula's result.
  bool asks_to_be_calculated = false;
};

class XlsxSheet final : public CellTextHandler {
 public:
  XlsxSheet(const XlsxWorkbook& workbook, SheetChooser& sheets)
      : workbook_(workbook), sheets_(sheets) {}

  void start(std::string_view name, XmlAttributes attributes) override {
    CellTextHandler::start(name, attributes);
    if (name == "c") {
      if (const std::string_view place = attributes["r"]; !place.empty())
        column_ = column_of(place);
      const std::string_view style = attributes["s"];
      style_ = style.empty() ? 0 : number_in<std::size_t>(style);
      type_ = attributes["t"];
      is_formula_ = false;
    } else if (name == "f") {
      is_formula_ = true;
    } else if (name == "row") {
      const std::string_view line = attributes["r"];
      line_ = line.empty() ? line_ + 1 : number_in<std::uint32_t>(line);
      hidden_ = attributes.is_true("hidden");
      column_ = 0;
    } else if (name == "mergeCell") {
      const std::string_view range = attributes["ref"];
      // A range of whole columns, such as "D:E", has no top cell to fill the others from.
      if (range.empty() || !is_digit(range.back())) return;
      const std::string_view first = range.substr(0, range.find(':'));
      sheets_.merge({column_of(first), line_of(first), line_of(range)});
    }
  }

  void end(std::string_view name) override {
    CellTextHandler::end(name);
    if (name == "c") sheets_.put(column_++, cell_of(take_text()));
    if (name == "row") sheets_.end_row(line_, hidden_);
  }

  bool is_done() const override { return !sheets_.wants_rows(); }

 private:
  // Returns the column, from 0, of a cell reference such as "AB12" or "$AB$12".
  static std::size_t column_of(std::string_view place) {
    std::size_t number = 0;
    for (const char letter : place.substr(0, place.find_first_of("0123456789"))) {
      if (letter != '$') number = 26 * number + (letter & 31);
    }
    return number - 1;
  }

  // Returns the row number that a reference or a range ends in.
  static std::size_t line_of(std::string_view place) {
    return number_in<std::uint32_t>(place.substr(place.find_last_not_of("0123456789") + 1));
  }

  Cell cell_of(StoredText stored) const {
    // Some writers store an inline string a second time, as the value.
    const bool is_inline = !stored.value || (type_ == "inlineStr" && !stored.string.empty());
    std::string text = std::move(is_inline ? stored.string : *stored.value);
    const bool is_number = type_.empty() || type_ == "n";
    const bool is_blank = trim(text).empty();
    // Only a formula that gives text can have an empty result, and it then has an empty <v>.
    const bool may_be_blank = type_ == "inlineStr" || (type_ == "str" && !is_inline);
    const bool is_stand_in = is_number && text == "0" && workbook_.asks_to_be_calculated;
    if (is_formula_ && (is_stand_in || (is_blank && !may_be_blank)))
      return formula_without_result();
    if (is_blank) return {};
    if (type_ == "s") return {workbook_.strings[number_in<std::size_t>(text)]};
    if (type_ == "b") return boolean_cell(text);
    if (!is_number) return {unescaped(std::move(text))};
    const NumberFormat format =
        style_ < workbook_.formats.size() ? workbook_.formats[style_] : NumberFormat{};
    const auto value = number_in<double>(text);
    return number_cell(format.style == NumberFormat::Style::date ? days_of(value) : value, format);
  }

  // Excel takes 1900 for a leap year, so its days before that March are one off.
  double days_of(double serial) const {
    constexpr double days_to_1904 = 1462;
    constexpr double leap_day_of_1900 = 60;
    if (workbook_.dates_are_from_1904) return serial + days_to_1904;
    return serial < leap_day_of_1900 ? serial + 1 : serial;
  }

  const XlsxWorkbook& workbook_;
  SheetChooser& sheets_;
  std::size_t line_ = 0;
  bool hidden_ = false;
  std::size_t column_ = 0;
  std::size_t style_ = 0;
  std::string type_;
  bool is_formula_ = false;
};

}  // namespace

void read_xlsx(const Archive& archive, SheetChooser& sheets) {
  std::string main =
      part_where(relationships_of(archive, ""), &Relationship::type, "officeDocument");
  if (main.empty() && archive.has("xl/workbook.xml")) main = "xl/workbook.xml";
  if (main.empty()) reject("this is a zip file, but not a whole workbook; unpack it first");
  if (main.ends_with(".bin"))
    reject("this is a binary .xlsb workbook; save it as .xlsx, .ods or CSV");

  XlsxWorkbook workbook{SharedStrings(archive.budget())};
  const std::vector<Relationship> parts = relationships_of(archive, main);
  std::vector<std::pair<std::string, std::string>> names_and_ids;
  archive.for_each_element(main, [&](std::string_view name, XmlAttributes attributes) {
    if (name == "sheet") names_and_ids.emplace_back(attributes["name"], attributes["id"]);
    if (name == "workbookPr" && attributes.is_true("date1904")) workbook.dates_are_from_1904 = true;
    if (name == "calcPr") workbook.asks_to_be_calculated = attributes.is_true("fullCalcOnLoad");
  });
  if (const std::string part = part_where(parts, &Relationship::type, "sharedStrings");
      !part.empty())
    archive.parse(part, workbook.strings);
  workbook.strings.require_held();
  if (const std::string part = part_where(parts, &Relationship::type, "styles"); !part.empty())
    workbook.formats = number_formats(archive, part);

  std::set<std::string> parsed;
  for (const auto& [name, id] : names_and_ids) {
    sheets.begin_sheet(unescaped(name));
    // A macro module of Excel 5 is listed as a sheet, but has no part.
    if (!sheets.wants_rows() || id.empty()) continue;
    const std::string part = part_where(parts, &Relationship::id, id);
    if (part.empty() || !parsed.insert(part).second) reject_damaged("a sheet is missing");
    XlsxSheet sheet(workbook, sheets);
    archive.parse(part, sheet);
  }
}

}  // namespace sumforge::engine
