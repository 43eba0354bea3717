"""The table of all commands, by menu."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import eq

from nrgui.core.document.own_columns import Owner, headings
from nrgui.core.explanations.questions import Topic
from nrgui.spreadsheets.exporting.way_back import takers_of
from nrgui.ui.optimise.optimiser import Phase
from nrgui.ui.printing.exports import FORMATS
from nrgui.ui.widgets.basic import menu_text
from nrgui.ui.widgets.theme import CHOICES
from nrgui.ui.window import dialogs
from nrgui.ui.window.calendar_dialog import CalendarDialog
from nrgui.ui.window.commands import Command, Item, Submenu
from nrgui.ui.window.enquiry_dialog import EnquiryDialog
from nrgui.ui.window.examples import EXAMPLES, PAPER_EXAMPLES
from nrgui.ui.window.help import show_about, show_keys
from nrgui.ui.window.import_export import TEMPLATES
from nrgui.ui.window.manual import Manual
from nrgui.ui.window.roll_dialog import RollDialog
from nrgui.ui.window.workbench import Workbench

TOOLBAR = (
    "open",
    "save",
    "refresh",
    None,
    "undo",
    "redo",
    None,
    "pin",
    None,
    "zoom out",
    "zoom in",
    "fit",
)
JOB_MENU = (
    "why",
    "promise",
    "pin",
    "hold",
    "split",
    "link",
    "unlink",
    "remove",
    "select order",
    "select all",
    "fit",
)


def menus(window: Workbench, shortcuts: Callable[[], list[tuple[str, str]]]) -> dict[str, Sequence[Item]]:
    return {
        "&File": _file(window),
        "&Edit": _edit(window),
        "&View": _view(window),
        "&Optimise": _optimise(window),
        "&Help": [
            Command("manual", "The Ma&nual", lambda: Manual(window).show(), "F1"),
            Command(
                "keys",
                "&Mouse and Keys",
                lambda: show_keys(window, shortcuts()),
                "Shift+F1",
            ),
            Command("about", "&About nrgui", partial(show_about, window)),
        ],
    }


def _file(window: Workbench) -> list[Item]:
    files = window.files
    import_export = window.import_export

    def recent() -> list[Command]:
        paths = window.preferences.recent_files
        none = [Command("", "None yet", lambda: None, is_enabled=lambda: False)]
        return [Command("", menu_text(str(path)), partial(files.open, path)) for path in paths] or none

    def examples() -> list[Command]:
        return [
            Command("", each.title, partial(files.open, each.path, True))
            for each in EXAMPLES + PAPER_EXAMPLES
        ]

    def templates() -> list[Command]:
        return [
            Command("", f"{title}…", partial(import_export.save_template, name))
            for name, title in TEMPLATES.items()
        ]

    def exports() -> list[Command]:
        whole = (
            Command("", f"{title}…", partial(import_export.export, suffix), is_enabled=window.has_plan)
            for suffix, title in FORMATS.items()
        )
        return [
            *whole,
            Command("", "What to Buy…", import_export.export_purchases, is_enabled=window.has_plan),
            Command("", "Orders, as Planned…", import_export.export_orders, is_enabled=window.has_plan),
            *(
                Command("", f"Dates for {system.name}…", partial(import_export.export_dates, system))
                for system in takers_of(window.document.plan)
            ),
        ]

    return [
        Command("new", "&New", files.new, "Ctrl+N", "new"),
        Command("open", "&Open…", files.choose_and_open, "Ctrl+O", "open"),
        Submenu("Open &Recent", recent),
        Submenu("Open an &Example", examples),
        None,
        Command("save", "&Save", files.save, "Ctrl+S", "save", window.has_plan),
        Command("save as", "Save &As…", files.save_as, "Ctrl+Shift+S", is_enabled=window.has_plan),
        None,
        Command("import", "&Import Tables…", import_export.choose_and_import, "Ctrl+I", "import"),
        Command(
            "refresh",
            "Re&fresh from the Tables",
            import_export.refresh,
            "Ctrl+R",
            "refresh",
            lambda: window.document.plan.import_settings.files,
        ),
        Submenu("Save a &Template", templates),
        Submenu("E&xport", exports),
        Command("print", "&Print…", import_export.print_plan, "Ctrl+P", is_enabled=window.has_plan),
        None,
        Command("quit", "&Quit", window.close, "Ctrl+Q"),
    ]


def _edit(window: Workbench) -> list[Item]:
    document = window.document
    board = window.board
    commands = window.board.commands
    return [
        Command(
            "undo",
            "&Undo",
            document.undo,
            "Ctrl+Z",
            "undo",
            lambda: document.undo_label,
            live_text=lambda: document.undo_label and f"Undo {document.undo_label}",
        ),
        Command(
            "redo",
            "&Redo",
            document.redo,
            "Ctrl+Shift+Z; Ctrl+Y",
            "redo",
            lambda: document.redo_label,
            live_text=lambda: document.redo_label and f"Redo {document.redo_label}",
        ),
        None,
        Command(
            "pin",
            "&Pin",
            commands.toggle_pin,
            "P",
            "pin",
            lambda: document.selection.entries,
            live_text=lambda: "Unpin" if commands.all_pinned else None,
            only_in=board,
        ),
        Command(
            "hold",
            "Put on &Hold",
            commands.toggle_hold,
            "Ctrl+Shift+H",
            is_enabled=lambda: document.selection.jobs,
            live_text=lambda: "Lift the Hold" if commands.any_held else None,
        ),
        Command(
            "split",
            "&Split the Run",
            board.split_run,
            "S",
            "split",
            lambda: commands.can_split,
            only_in=board,
        ),
        Command(
            "link",
            "&Link in Order of Start",
            commands.link,
            "L",
            is_enabled=lambda: len(document.selection.jobs) > 1 and document.selection.entries,
            only_in=board,
        ),
        Command(
            "unlink",
            "Remove the Lin&ks",
            commands.unlink,
            "Shift+L",
            is_enabled=lambda: len(document.verdict.data.links) and commands.links,
            only_in=board,
        ),
        Command(
            "remove",
            "Take &off the Board",
            commands.remove,
            "Del; Backspace",
            is_enabled=lambda: document.selection.entries or document.selection.supplies,
            live_text=lambda: "Remove the Delivery" if document.selection.supplies else None,
            only_in=board,
        ),
        Command(
            "select order",
            "Select the &Whole Order",
            commands.select_orders,
            "O",
            is_enabled=lambda: document.selection.jobs,
            only_in=board,
        ),
        Command(
            "select all",
            "Select &All Bars",
            commands.select_all,
            "Ctrl+A",
            "",
            window.has_plan,
            only_in=board,
        ),
        None,
        Command(
            "calendar",
            "&Calendar…",
            lambda: CalendarDialog(window, document).open(),
            is_enabled=window.has_plan,
        ),
        Command(
            "roll",
            "Roll &Forward…",
            lambda: RollDialog(window, document).open(),
            "F9",
            is_enabled=window.has_plan,
        ),
        Command(
            "settings",
            "Plan Se&ttings…",
            partial(dialogs.edit_settings, window, document),
            "",
            "",
            window.has_plan,
        ),
    ]


def _view(window: Workbench) -> list[Item]:
    timeline = window.board.timeline
    workspace = window.workspace
    document = window.document
    view_bar = window.view_bar
    lanes = window.board.lanes

    def theme(choice: str) -> Command:
        return Command(
            choice,
            f"{choice.capitalize()} Theme",
            partial(window.choose_theme, choice),
            is_checked=lambda: window.preferences.theme == choice,
        )

    def labels() -> list[Command]:
        return [
            Command(
                "",
                menu_text(heading or "Uses and lateness"),
                partial(document.look, label=heading),
                is_checked=partial(eq, heading, document.view.label),
            )
            for heading in ("", *headings(document.plan, Owner.JOB))
        ]

    return [
        Command("find", "Fin&d an Order", view_bar.start_finding, "Ctrl+F", is_enabled=window.has_plan),
        Command("find next", "Find the &Next", view_bar.find_next, "F3", is_enabled=window.has_plan),
        Command("filter", "Fi&lter", view_bar.start_filtering, "Ctrl+Shift+F", is_enabled=window.has_plan),
        Command(
            "show all", "Show &All Orders", view_bar.show_all, is_enabled=lambda: document.view.is_filtered
        ),
        Submenu("Write on the &Bars", labels),
        None,
        Command(
            "zoom in", "Zoom &In", partial(timeline.zoom, 1.5), "Ctrl++; Ctrl+=", "zoom-in", window.has_plan
        ),
        Command(
            "zoom out", "Zoom &Out", partial(timeline.zoom, 1 / 1.5), "Ctrl+-", "zoom-out", window.has_plan
        ),
        Command("fit", "&Fit the Whole Plan", timeline.fit, "Ctrl+0", "fit", window.has_plan),
        None,
        Command(
            "fold",
            "Fold the &Work Centres",
            window.board.toggle_folds,
            "Ctrl+G",
            is_enabled=lambda: window.board.lanes.lane_layout.centres,
            live_text=lambda: "Unfold the Work Centres" if window.board.lanes.lane_layout.folded else None,
        ),
        Command("tall", "&Keep the Lanes Tall", lanes.toggle_tall, is_checked=lambda: lanes.stays_tall),
        None,
        Command("next pane", "Next &Pane", window.focus_next_pane, "F8", is_enabled=window.has_plan),
        Command(
            "next table",
            "Ne&xt Table",
            partial(window.tables.turn, 1),
            "Ctrl+PgDown",
            is_enabled=window.has_plan,
        ),
        Command(
            "previous table",
            "Pre&vious Table",
            partial(window.tables.turn, -1),
            "Ctrl+PgUp",
            is_enabled=window.has_plan,
        ),
        Command("tables", "Show or Hide the &Tables", workspace.toggle_tables, "Ctrl+T", "", window.has_plan),
        Command("layout", "&Reset the Layout", workspace.reset, is_enabled=window.has_plan),
        None,
        *map(theme, CHOICES),
    ]


def _optimise(window: Workbench) -> list[Item]:
    optimiser = window.optimiser
    controls = window.controls
    document = window.document

    def has_jobs() -> bool:
        return bool(document.plan.problem.jobs)

    return [
        Command(
            "optimise",
            "&Optimise",
            controls.toggle,
            "F5",
            is_enabled=controls.button.isEnabled,
            live_text=lambda: None if optimiser.phase == Phase.IDLE else "Stop",
        ),
        Command(
            "compare",
            "&Compare Methods",
            controls.compare_methods,
            "Shift+F5",
            "compare",
            lambda: controls.button.isEnabled() and optimiser.phase == Phase.IDLE,
        ),
        Command(
            "plain",
            "Run the Papers' Methods &Plain",
            controls.plain.toggle,
            is_checked=controls.plain.isChecked,
        ),
        None,
        Command(
            "why",
            "&Why Not Earlier?",
            window.answer.explain_selection,
            "W",
            is_enabled=lambda: document.selection.jobs,
            only_in=window.board,
        ),
        Command(
            "diagnose", "Why Is There &No Schedule?", partial(window.ask, Topic.DIAGNOSE), is_enabled=has_jobs
        ),
        Command("repair", "&Repair", controls.repair, "F6", is_enabled=has_jobs),
        Command(
            "touch",
            "Repair, &Touching the Fewest Jobs",
            partial(window.ask, Topic.REPAIR),
            is_enabled=has_jobs,
        ),
        Command(
            "promise",
            "When Can You Deli&ver?…",
            lambda: EnquiryDialog(window, document, optimiser, controls.time_limit.value()).open(),
            "F4",
            is_enabled=window.has_plan,
        ),
        Command(
            "freeze", "&Freeze Until…", partial(dialogs.ask_to_freeze, window, document), is_enabled=has_jobs
        ),
        Command(
            "expedite",
            "Which Delivery to C&hase…",
            partial(dialogs.ask_to_expedite, window, document, optimiser),
            is_enabled=has_jobs,
        ),
        Command("scenarios", "&Scenarios", window.show_scenarios, "F7", is_enabled=window.has_plan),
        None,
        Command(
            "accept",
            "&Accept the Proposal",
            optimiser.accept,
            "Ctrl+Return",
            "",
            lambda: optimiser.can_accept,
        ),
        Command(
            "dismiss",
            "&Dismiss the Proposal",
            optimiser.dismiss,
            "Shift+Esc",
            is_enabled=lambda: optimiser.is_proposing,
        ),
    ]
