#include "storage/seal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <zlib.h>

#include <charconv>
#include <string_view>
#include <system_error>

#include "isleplan/model/errors.hpp"
#include "storage/descriptor.hpp"
#include "storage/file_status.hpp"

namespace isleplan {
namespace {

constexpr std::string_view opening = "isleplan-run bytes=";

std::string seal_for(std::string_view bytes) {
    const std::string_view content = bytes.substr(seal_size);
    const auto checksum = ::crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
    std::string block = fmt::format("{}{} crc32={:08x}\n", opening, bytes.size(), checksum);
    block.resize(seal_size, '\0');
    return block;
}

std::string damage_of(std::string_view bytes) {
    if (bytes.empty()) return "is empty";
    if (!bytes.starts_with(opening)) return "is not an Isleplan run file";
    std::size_t promised = 0;
    std::from_chars(bytes.data() + opening.size(), bytes.data() + bytes.size(), promised);
    if (bytes.size() < promised) return fmt::format("is truncated: it has {} of its {} bytes", bytes.size(), promised);
    if (bytes.size() < seal_size) return "is truncated";
    if (!bytes.starts_with(seal_for(bytes))) return "is corrupted, or was edited: its checksum does not match";
    return {};
}

}  // namespace

void seal(std::string& bytes) { seal_for(bytes).copy(bytes.data(), seal_size); }

bool is_run_file(const std::filesystem::path& path) try {
    if (!std::filesystem::is_regular_file(path)) return false;
    std::string start;
    Descriptor(path, O_RDONLY).read(start, opening.size());
    return start == opening;
} catch (const std::system_error&) {
    return false;
}

SealedFile read_sealed(const std::filesystem::path& path) try {
    // Without O_NONBLOCK, to open a pipe would wait for a writer.
    const Descriptor file(path, O_RDONLY | O_NONBLOCK);
    const struct stat status = file.status();
    if (!S_ISREG(status.st_mode)) throw InputError(path.string() + ": is a folder or a device; expected a run file");
    SealedFile result;
    file.read(result.bytes, opening.size());
    if (result.bytes == opening) file.read(result.bytes, status.st_size);
    result.damage = damage_of(result.bytes);
    return result;
} catch (const std::system_error& error) {
    throw Unreadable(path, error.code());
}

}  // namespace isleplan
