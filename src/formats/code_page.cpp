#include "formats/code_page.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <type_traits>

#include "isleplan/model/errors.hpp"

namespace isleplan {
namespace {

using Converter = std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)>;

Converter open_converter(const std::string& name) {
    iconv_t converter = iconv_open("UTF-8", name.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) != -1) return {converter, iconv_close};
    throw InputError(fmt::format(
        "--encoding: found {}, expected a name that `iconv --list` prints, such as cp949 or cp1252", in_quotes(name)));
}

}  // namespace

void check_encoding(const std::string& name) { open_converter(name); }

std::string from_code_page(std::string bytes, const std::string& name, Faults& faults) {
    const Converter converter = open_converter(name);
    std::string text;
    char* next = bytes.data();
    std::size_t left = bytes.size();
    for (bool flushed = false; !flushed;) {
        std::array<char, 4096> chunk{};
        char* end = chunk.data();
        std::size_t room = chunk.size();
        // A last call without input brings out a letter that was held back for an accent.
        flushed = left == 0;
        const std::size_t result = iconv(converter.get(), flushed ? nullptr : &next, &left, &end, &room);
        if (result == static_cast<std::size_t>(-1) && errno != E2BIG) {
            faults.fail(1 + std::count(bytes.data(), next, '\n'),
                        fmt::format("found the byte 0x{:02x}, which does not fit {}; name another --encoding",
                                    static_cast<unsigned char>(*next), name));
        }
        text.append(chunk.data(), end);
    }
    return text;
}

}  // namespace isleplan
