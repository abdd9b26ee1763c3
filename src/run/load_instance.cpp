#include "isleplan/run/load_instance.hpp"

#include <fmt/format.h>

namespace isleplan {

std::string layout_note(const std::filesystem::path& path, const LoadedInstance& loaded) {
    return fmt::format("read {} as {} ({})", path.string(), loaded.layout, loaded.description);
}

Instance load_instance(const std::filesystem::path& path, std::string_view layout, const Communicator& ranks,
                       const std::function<void(const std::string&)>& note) {
    Instance instance;
    std::string json;
    ranks.agree([&] {
        if (ranks.rank() != 0) return;
        LoadedInstance loaded = read_instance(path, layout);
        if (note && loaded.layout != "json") note(layout_note(path, loaded));
        instance = std::move(loaded.instance);
        if (ranks.size() > 1) json = instance_to_json(instance);
    });
    json = ranks.broadcast(std::move(json));
    ranks.agree([&] {
        if (ranks.rank() != 0) instance = parse_instance(json, path.string(), "json").instance;
    });
    return instance;
}

}  // namespace isleplan
