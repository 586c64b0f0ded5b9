#include "engine/reading/workbook/archive.hpp"

#include <expat.h>
#include <zip.h>

#include <cstring>

#include "engine/reading/text.hpp"

namespace sumforge::engine {
namespace {

// A million rows of a dozen cells, in .xlsx. The parts are never held whole.
constexpr double most_unpacked_bytes = 1 << 30;

// Deeper nesting would only fill the parser's memory.
constexpr int deepest_nesting = 256;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

// Expat is C, so an exception waits here until it has returned.
class XmlParser {
 public:
  explicit XmlParser(XmlHandler& handler) : handler_(handler) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** pairs) {
      guard(self, [&](XmlParser& parser) {
        if (++parser.depth_ > deepest_nesting) reject_damaged("its XML is nested too deeply");
        parser.handler_.start(local_name(name), XmlAttributes(pairs));
      });
    });
    XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
      guard(self, [&](XmlParser& parser) {
        --parser.depth_;
        parser.handler_.end(local_name(name));
      });
    });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      guard(self, [&](XmlParser& parser) { parser.handler_.text({text, text + size}); });
    });
    // No spreadsheet writes entities, and they could unpack a second time.
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto...) {
      guard(self, [](XmlParser&) { reject_damaged("its XML declares entities"); });
    });
  }

  /// An empty piece ends the document. False if the XML is not well-formed.
  bool feed(std::string_view piece) {
    const XML_Status status = XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                                        piece.empty() ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (XML_GetErrorCode(parser_.get()) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    fed_ += std::ssize(piece);
    // Expat scans an unfinished tag again with each piece.
    constexpr XML_Index longest_tag = 1 << 22;
    return status == XML_STATUS_OK && fed_ - XML_GetCurrentByteIndex(parser_.get()) < longest_tag;
  }

 private:
  template <class Work>
  static void guard(void* self, Work work) {
    XmlParser& parser = *static_cast<XmlParser*>(self);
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
  XML_Index fed_ = 0;
};

zip_t* open_zip(std::string_view bytes) {
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  if (zip_t* const opened = zip_open_from_source(source, ZIP_RDONLY, nullptr)) return opened;
  zip_source_free(source);
  reject_damaged("it is cut short, or its table of contents cannot be read");
}

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char* const* pair = pairs_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return {};
}

Archive::Archive(std::string_view bytes) : zip_(open_zip(bytes), zip_discard) {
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

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::parse(const std::string& part, XmlHandler& handler) const {
  const auto damaged = [&](std::string_view how) { reject_damaged(in_quotes(part).append(how)); };
  zip_stat_t entry;
  if (zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &entry) != 0) damaged(" is missing");
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(zip_.get(), entry.index, 0), zip_fclose);
  if (!file) damaged(" cannot be unpacked");

  XmlParser parser(handler);
  std::string block(1 << 16, '\0');
  zip_uint64_t unpacked = 0;
  for (zip_int64_t size = 1; size > 0 && !handler.is_done();) {
    size = zip_fread(file.get(), block.data(), block.size());
    if (size < 0) damaged(" cannot be unpacked");
    unpacked += size;
    if (unpacked > entry.size) damaged(" unpacks to more than the size that it states");
    if (!parser.feed({block.data(), static_cast<std::size_t>(size)})) damaged(" is not sound XML");
  }
}

}  // namespace sumforge::engine
