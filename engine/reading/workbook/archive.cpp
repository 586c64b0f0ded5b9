#include "engine/reading/workbook/archive.hpp"

#include <expat.h>
#include <zip.h>

#include <algorithm>

#include "engine/reading/text/unicode.hpp"

namespace sumforge::engine {
namespace {

// A million rows of a dozen cells, in .xlsx. The parts are never held whole.
constexpr double most_unpacked_bytes = 1 << 30;

// Deeper nesting would only fill the parser's memory.
constexpr int deepest_nesting = 256;

// A tag of up to 4 MiB is always read. Expat 2.6 and later put off parsing an unfinished tag until
// their buffer has doubled, so they may report nothing for twice that, and for a block more.
constexpr std::size_t xml_block_bytes = 1 << 16;
constexpr std::size_t most_unreported_bytes = 2 * ((4 << 20) + xml_block_bytes);

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

// Expat is C, so an exception waits here until it has returned.
class XmlParser {
 public:
  explicit XmlParser(XmlHandler& handler) : handler_(handler) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** pairs) {
      guard(self, [&](XmlParser& parser) { parser.start(local_name(name), pairs); });
    });
    XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
      guard(self, [&](XmlParser& parser) { parser.end(local_name(name)); });
    });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guard(self, [&](XmlParser& parser) {
        if (parser.skipped_depth_ == 0) parser.handler_.text({text, text + size});
      });
    });
    // Comments and the like are of no interest, but they show that the parser is moving on.
    XML_SetDefaultHandlerExpand(parser_.get(),
                                [](void* self, auto...) { guard(self, [](XmlParser&) {}); });
    // No spreadsheet writes entities, and they could unpack a second time.
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto...) {
      guard(self, [](XmlParser&) { reject_damaged("its XML declares entities"); });
    });
  }

  /// Parses the next piece, and returns whether the XML is well-formed so far. An empty piece ends
  /// the document.
  bool feed(std::string_view piece) {
    unreported_bytes_ += piece.size();
    const XML_Status status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                                        piece.empty() ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (XML_GetErrorCode(parser_.get()) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    return status == XML_STATUS_OK;
  }

  /// Returns how many bytes were fed since expat last reported anything. It holds all of them.
  std::size_t unreported_bytes() const { return unreported_bytes_; }

 private:
  // mc:AlternateContent has the same content several times: an mc:Choice for each extension of the
  // format, and an mc:Fallback for readers that know none, like this one (ECMA-376, part 3).
  void start(std::string_view name, const char** pairs) {
    if (++depth_ > deepest_nesting) reject_damaged("its XML is nested too deeply");
    if (skipped_depth_ == 0 && name == "Choice") skipped_depth_ = depth_;
    if (skipped_depth_ == 0) handler_.start(name, XmlAttributes(pairs));
  }

  void end(std::string_view name) {
    if (skipped_depth_ == 0) handler_.end(name);
    if (skipped_depth_ == depth_--) skipped_depth_ = 0;
  }

  template <class Work>
  static void guard(void* self, Work work) {
    XmlParser& parser = *static_cast<XmlParser*>(self);
    parser.unreported_bytes_ = 0;
    try {
      if (!parser.failure_) work(parser);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr),
                                                                  XML_ParserFree};
  std::exception_ptr failure_;
  int depth_ = 0;
  /// The depth of the element that is being passed over, or 0.
  int skipped_depth_ = 0;
  std::size_t unreported_bytes_ = 0;
};

zip_t* open_zip(std::string_view bytes) {
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  if (zip_t* const opened = zip_open_from_source(source, ZIP_RDONLY, nullptr)) return opened;
  zip_source_free(source);
  reject_damaged("it is cut short, or its table of contents cannot be read");
}

// Returns the index of a part, or -1. Some writers name their parts as Windows names paths, or with
// a slash in front.
zip_int64_t index_of_part(zip_t* zip, const std::string& part) {
  if (const zip_int64_t index = zip_name_locate(zip, part.c_str(), ZIP_FL_NOCASE); index >= 0)
    return index;
  const std::string wanted = in_lower_case(part);
  for (zip_int64_t index = 0; index < zip_get_num_entries(zip, 0); ++index) {
    const char* const stored = zip_get_name(zip, index, 0);
    const std::string name = with_forward_slashes(in_lower_case(stored != nullptr ? stored : ""));
    if (name == wanted || name == '/' + wanted) return index;
  }
  return -1;
}

}  // namespace

std::string with_forward_slashes(std::string path) {
  std::ranges::replace(path, '\\', '/');
  return path;
}

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char* const* pair = pairs_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return {};
}

Archive::Archive(std::string_view bytes, ReadingBudget& budget)
    : zip_(open_zip(bytes), zip_discard), budget_(budget) {
  double unpacked = 0;
  for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
    zip_stat_t entry;
    if (zip_stat_index(zip_.get(), i, 0, &entry) != 0) reject_damaged(zip_strerror(zip_.get()));
    if (entry.encryption_method != ZIP_EM_NONE) reject_encrypted();
    unpacked += static_cast<double>(entry.size);
  }
  if (unpacked > most_unpacked_bytes) {
    reject("the workbook unpacks to {}, past the limit of {}", size_text(unpacked),
           size_text(most_unpacked_bytes));
  }
  if (has("encrypted-package")) reject_encrypted();  // OpenDocument's way with the whole file
}

bool Archive::has(const std::string& part) const { return index_of_part(zip_.get(), part) >= 0; }

void Archive::parse(const std::string& part, XmlHandler& handler) const {
  const auto damaged = [&](std::string_view how) { reject_damaged(in_quotes(part).append(how)); };
  zip_stat_t entry;
  const zip_int64_t index = index_of_part(zip_.get(), part);
  if (index < 0 || zip_stat_index(zip_.get(), index, 0, &entry) != 0) damaged(" is missing");
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(zip_.get(), entry.index, 0), zip_fclose);
  if (!file) damaged(" cannot be unpacked");

  XmlParser parser(handler);
  Reservation memory(budget_);
  std::string block(xml_block_bytes, '\0');
  zip_uint64_t unpacked = 0;
  for (zip_int64_t size = 1; size > 0 && !handler.is_done();) {
    size = zip_fread(file.get(), block.data(), block.size());
    if (size < 0) damaged(" cannot be unpacked");
    unpacked += size;
    if (unpacked > entry.size) damaged(" unpacks to more than the size that it states");
    // Expat holds an unfinished tag in a buffer that grows by doubling, and then copies its values.
    memory.cover(3 * (parser.unreported_bytes() + block.size()), "its longest XML tag");
    if (!parser.feed({block.data(), static_cast<std::size_t>(size)})) damaged(" is not sound XML");
    if (parser.unreported_bytes() > most_unreported_bytes) damaged(" has a tag with no end");
  }
}

}  // namespace sumforge::engine
