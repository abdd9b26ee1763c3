// The headings that people give each column, in English, German, Korean and Chinese.
#include "formats/tables/fields.hpp"

#include <algorithm>
#include <array>

namespace isleplan::tables {
namespace {

struct Spellings {
    Field field;
    std::string_view name;
    Holds holds;
    std::string_view headings;
    std::string_view signs{};
};

constexpr std::array<Spellings, field_count> all_fields{{
    {Field::order, "order", Holds::name,
     "order|job|work order|WO|production order|prod order|manufacturing order|MO|shop order|job order|"
     "lot no|lot number|lot id|batch no|batch number|batch id|Auftrag|Fertigungsauftrag|"
     "Produktionsauftrag|FA|주문|오더|수주|작업지시|작업지시서|생산오더|제조오더|작지|订单|工单|生产订单|"
     "生产工单|作业|訂單|工單"},
    {Field::part, "part", Holds::name,
     "part|item|product|article|material|SKU|workpiece|Teil|Artikel|Produkt|Bauteil|Werkstück|부품|품목|"
     "제품|품번|품명|자재|작업물|零件|工件|产品|物料|品名|料号|產品"},
    {Field::operation, "operation", Holds::name,
     "operation|operation type|op|oper|opr|task|step|process|process step|routing step|activity|stage|Vorgang|"
     "Arbeitsgang|Arbeitsvorgang|Arbeitsschritt|Schritt|AG|AVO|Vrg|공정|작업|工序|工步|操作"},
    {Field::sequence, "sequence", Holds::other,
     "sequence|seq|sequence no|sequence number|seq no|seq nr|seq num|step|step no|step nr|step num|"
     "step number|step order|step index|op no|op nr|op num|op number|oper no|operation no|operation nr|"
     "operation num|operation number|operation index|task no|task number|op seq|oper seq|operation seq|"
     "op sequence|operation sequence|op order|operation order|task order|process order|process sequence|"
     "process seq|routing sequence|Reihenfolge|Folge|Arbeitsfolge|Schritt|Vorgangsnummer|Vorgangsnr|"
     "Vorgang Nr|AG Nr|순서|공정순서|공정순번|공정번호|작업순서|顺序|工序号|工序顺序|工序序号|加工顺序|"
     "順序",
     "seq|sequence|Reihenfolge|순서|顺序"},
    {Field::machine, "machine", Holds::name,
     "machine|mach|mc|m/c|resource|work center|work centre|work ctr|WC|workstation|station|equipment|"
     "Maschine|Arbeitsplatz|Ressource|Anlage|Betriebsmittel|설비|기계|장비|작업장|호기|机器|设备|机床|"
     "机台|工作中心|资源|加工设备|加工机器|機器|設備|機台"},
    {Field::machines, "machines", Holds::name,
     "machines|resources|work centers|work centres|eligible machines|possible machines|allowed machines|"
     "candidate machines|capable machines|available machines|machine list|machine options|machine ids|"
     "Maschinen|mögliche Maschinen|Arbeitsplätze|가능설비|가용설비|可选机器|可选设备|可用设备|可用机器"},
    {Field::alternative, "alternative", Holds::name,
     "alternative|alternatives|alternative machine|alternative machines|alternate machine|"
     "alternate machines|alt machine|alt machines|backup machine|alternative resource|alternate resource|"
     "alternative work center|alternate work center|alt work center|Alternativmaschine|Ausweichmaschine|"
     "Alternativarbeitsplatz|대체설비|替代设备|备选设备|备用设备",
     "alt|alternative|alternate|Ausweich|대체|替代|备选"},
    {Field::worker, "worker", Holds::name,
     "worker|workers|operator|operators|employee|technician|Werker|Mitarbeiter|Bediener|Arbeiter|작업자|"
     "工人|操作员|操作工|员工"},
    {Field::time, "time", Holds::length,
     "time|duration|dur|unit time|processing|process time|proc time|PT|run time|running time|cycle time|"
     "CT|machine time|machining time|operation time|op time|task time|work time|piece time|"
     "production time|Zeit|Dauer|Bearbeitungszeit|Bearbeitungsdauer|Stückzeit|Laufzeit|Maschinenzeit|"
     "Taktzeit|Zykluszeit|Vorgabezeit|Fertigungszeit|Einzelzeit|te|Zeit je Einheit|시간|가공시간|"
     "작업시간|소요시간|공정시간|처리시간|단위시간|사이클타임|时间|加工时间|工时|加工工时|处理时间|"
     "作业时间|工序时间|时长|加工时长|時間|加工時間|工時"},
    {Field::lot_time, "lot_time", Holds::length,
     "lot time|time for lot|time for the lot|batch time|total time|total duration|total processing time|total run "
     "time|Loszeit|"
     "Gesamtzeit|Gesamtdauer|총시간|총가공시간|총작업시간|총소요시간|로트시간|总时间|总工时|总加工时间"},
    {Field::base_quantity, "base_quantity", Holds::count,
     "base quantity|base qty|per|per quantity|per qty|time per|basis|time basis|Basismenge|Bezugsmenge|"
     "Zeitbasis|기준수량|基本数量|基准数量"},
    {Field::setup, "setup", Holds::length,
     "setup|changeover|preparation time|prep time|Rüstzeit|Rüsten|Rüstdauer|Einrichtzeit|tr|준비시간|"
     "셋업|작업준비시간|교체시간|准备时间|准备工时|换型时间|换模时间|调机时间|设置时间|準備時間",
     "setup|changeover|Rüst|Rüstzeit|준비|셋업|准备|换型|换模"},
    {Field::wait, "wait", Holds::length,
     "wait|waiting|wait after|cooling|drying|curing|lag|time lag|Wartezeit|Liegezeit|Abkühlzeit|"
     "Trockenzeit|대기|냉각시간|건조시간|等待|冷却时间",
     "wait|waiting|cooling|drying|curing|lag|move|transport|transfer|Warte|Liegezeit|대기|이동|운반|等待|"
     "运输|搬运"},
    {Field::after, "after", Holds::name,
     "after|predecessor|predecessors|pred|preds|precedence|precedences|preceded by|depends on|dependency|"
     "dependencies|prerequisite|prerequisites|previous operation|previous op|prev op|previous step|"
     "preceding operation|predecessor operation|predecessor operations|immediate predecessor|"
     "immediate predecessors|Vorgänger|선행|선행공정|선행작업|紧前工序|前置工序|前道工序|前序工序|"
     "前置任务",
     "pred|predecessor|precedence|depends|dependency|Vorgänger|선행|紧前|前置"},
    {Field::needs, "needs", Holds::name,
     "needs|component|components|required parts|Komponente|Komponenten|구성품|하위부품|组件|子件"},
    {Field::family, "family", Holds::name, "family|setup family|setup group|Rüstfamilie|Rüstgruppe|셋업그룹|换型组"},
    {Field::unbroken, "unbroken", Holds::other, "unbroken|uninterrupted|ununterbrochen|중단불가|不可中断"},
    {Field::fixed_start, "fixed_start", Holds::moment, "fixed start|fester Start|고정시작|固定开始"},
    {Field::fixed_end, "fixed_end", Holds::moment, "fixed end|festes Ende|고정종료|固定结束"},
    {Field::fixed_worker, "fixed_worker", Holds::name, "fixed worker"},
    {Field::lot, "lot", Holds::count,
     "lot|quantity|qty|lot size|lot qty|lot quantity|batch size|batch qty|batch quantity|order quantity|"
     "order qty|order size|job quantity|job qty|production quantity|production qty|pieces|pcs|demand|"
     "run qty|run quantity|input quantity|required qty|required quantity|qty required|qty ordered|"
     "quantity ordered|ordered qty|ordered quantity|Vorgangsmenge|"
     "Menge|Stück|Stückzahl|Anzahl|Losgröße|Auftragsmenge|Sollmenge|수량|주문수량|생산수량|지시수량|"
     "로트크기|数量|批量|订单数量|生产数量|數量",
     "qty|quantity|pieces|pcs|Menge|Stückzahl|수량|数量"},
    {Field::unit_load, "unit_load", Holds::count,
     "unit load|transfer batch|transfer batch size|transfer quantity|transfer qty|transfer lot|"
     "Transportlos|Weitergabemenge|운반단위|转移批量"},
    {Field::release, "release", Holds::moment,
     "release|released|ready|arrival|earliest start|available from|material available|not before|"
     "Freigabe|frühester Start|frühester Beginn|verfügbar ab|투입가능|착수가능|시작가능|도착|释放|到达|"
     "就绪|最早开始|最早开工",
     "release|ready|arrival|earliest|Freigabe|frühest|투입|착수|도착|释放|到达|最早"},
    {Field::due, "due", Holds::moment,
     "due|due by|deadline|delivery|promised|promise date|need date|need by|required date|required by|"
     "finish by|complete by|needed by|req due|requested date|Eckendtermin|Wunschtermin|완료예정일|완료요청일|"
     "납기요청일|计划完工日期|计划完成日期|要求完工日期|需求日期|"
     "ship date|latest finish|Termin|Liefertermin|Lieferdatum|Endtermin|Fälligkeit|fällig|fällig am|"
     "Frist|납기|납기일자|마감|납품일|交期|交货期|交货|交付|截止|交貨期",
     "due|deadline|delivery|promised|Termin|fällig|납기|마감|交期|交货|交付|截止"},
    {Field::weight, "weight", Holds::count,
     "weight|tardiness weight|priority weight|job weight|penalty weight|Gewichtung|가중치|权重|權重",
     "tardiness|penalty"},
    {Field::hand_over, "hand_over", Holds::other, "hand over"},
    {Field::in_order, "in_order", Holds::other, "in order"},
    {Field::plant, "plant", Holds::name, "plant|factory|Werk|공장|工厂|工廠"},
    {Field::available_from, "available_from", Holds::moment,
     "available from|available|busy until|verfügbar ab|가용시작|可用时间"},
    {Field::initial_family, "initial_family", Holds::name, "initial family|current setup|initial setup"},
    {Field::unattended, "unattended", Holds::other, "unattended|unbemannt|무인|无人"},
    {Field::shifts, "shifts", Holds::other,
     "shifts|shift|open|hours|working hours|Schichten|Arbeitszeit|근무시간|班次|工作时间"},
    {Field::calendar, "calendar", Holds::name, "calendar|Kalender|달력|日历"},
    {Field::days, "days", Holds::other, "days|day|weekday|weekdays|Tage|Wochentage|요일|星期"},
    {Field::state, "state", Holds::other, "state|status|kind|type|Art|구분|状态"},
    {Field::period, "period", Holds::length, "period"},
    {Field::from, "from", Holds::other,
     "from|start|start time|start date|begin|from family|from item|from part|from product|from machine|"
     "from plant|von|Beginn|부터|시작|시작시간|이전|从|开始|开始时间"},
    {Field::until, "until", Holds::other,
     "until|to|end|end time|end date|bis|Ende|까지|종료|종료시간|到|结束|结束时间"},
    {Field::to, "to", Holds::name, "to|to family|to item|to part|to product|to machine|to plant|nach|zu|까지|다음|到"},
    {Field::choice, "choice", Holds::name, "choice"},
    {Field::branch, "branch", Holds::name, "branch"},
    {Field::name, "name", Holds::other, "name"},
    {Field::note, "note", Holds::other, "note"},
    {Field::time_unit, "time_unit", Holds::other, "time unit|unit|Zeiteinheit|시간단위|时间单位"},
    {Field::now, "now", Holds::moment, "now|jetzt|현재|现在"},
    {Field::setup_mode, "setup_mode", Holds::other, "setup mode"},
    {Field::start, "start", Holds::moment,
     "start|starts|started|starting time|begin|actual start|Beginn|Anfang|Startzeitpunkt|시작|开始|开工|"
     "開始"},
    {Field::end, "end", Holds::moment,
     "end|ends|ended|ending time|finish|finished|completion|actual end|actual finish|Ende|Endzeit|"
     "Endzeitpunkt|종료|완료|结束|完工|完成|結束"},
    {Field::start_date, "start_date", Holds::moment, "start date|Startdatum|시작일|시작일시|开始日期"},
    {Field::end_date, "end_date", Holds::moment, "end date|finish date|Enddatum|종료일|종료일시|结束日期"},
}};
static_assert(std::ranges::is_sorted(all_fields, {}, &Spellings::field));

}  // namespace

const FieldWords& words_for(Field field) {
    static const std::vector<FieldWords> all = [] {
        std::vector<FieldWords> words;
        for (const Spellings& one : all_fields)
            words.push_back({one.name, one.holds, Terms(one.headings), Terms(one.signs)});
        return words;
    }();
    return all[static_cast<std::size_t>(field)];
}

std::optional<Field> field_named(std::string_view name) {
    const auto* found = std::ranges::find(all_fields, name, &Spellings::name);
    return found == all_fields.end() ? std::nullopt : std::optional(found->field);
}

std::vector<std::string> column_names() {
    std::vector<std::string> names;
    for (const Spellings& one : all_fields) names.emplace_back(one.name);
    names.emplace_back(ignore_name);
    return names;
}

}  // namespace isleplan::tables
