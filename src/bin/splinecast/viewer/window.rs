//! The event loop. It sleeps until there is a reason to draw.

use std::{
    panic,
    sync::Arc,
    time::{Duration, Instant},
};

use winit::{
    application::ApplicationHandler,
    dpi::{LogicalSize, PhysicalSize, Size},
    event::WindowEvent,
    event_loop::{ActiveEventLoop, ControlFlow, EventLoop},
    window::{Window, WindowId},
};

use super::{action::Action, gpu::Screen, state::Viewer, ui::PANEL_WIDTH, watch::Watch};
use crate::{demo::Demo, report::plain};

/// In points, unless a flag gives one.
pub const CANVAS_SIZE: [u32; 2] = [1000, 800];
/// How often to look for the GPU's answers while one is due.
const GPU_POLL: Duration = Duration::from_millis(4);

/// Why no window can be opened.
#[derive(Debug, thiserror::Error)]
#[error("cannot open a window: {0}")]
pub struct NoWindow(String);

struct App {
    viewer: Viewer,
    canvas_size: Option<[u32; 2]>,
    demo: Option<&'static Demo>,
    open: Option<Open>,
    next_frame: Option<Instant>,
    next_look_at_files: Instant,
    outcome: anyhow::Result<()>,
}

struct Open {
    screen: Screen,
    input: egui_winit::State,
    window: Arc<Window>,
    title: String,
    occluded: bool,
}

pub fn run(viewer: Viewer, canvas_size: Option<[u32; 2]>, demo: Option<&'static Demo>) -> anyhow::Result<()> {
    let events = event_loop()?;
    let proxy = events.create_proxy();
    viewer.context.set_request_repaint_callback(move |request| {
        Instant::now().checked_add(request.delay).and_then(|time| proxy.send_event(time).ok());
    });
    let next_look_at_files = Instant::now();
    let mut app = App { viewer, canvas_size, demo, open: None, next_frame: None, next_look_at_files, outcome: Ok(()) };
    let ended = events.run_app(&mut app);
    if app.viewer.content.has_unsaved_edits() && !app.viewer.wants_to_quit {
        // The display or the device is gone, so nobody can be asked.
        app.viewer.save_or_ask();
    }
    app.outcome.and(ended.map_err(Into::into))
}

/// Its own events are the times at which egui wants a frame.
fn event_loop() -> Result<EventLoop<Instant>, NoWindow> {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err(NoWindow("there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set)".into()));
    }
    // winit panics where a library that it loads is missing.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let built = panic::catch_unwind(|| EventLoop::with_user_event().build());
    panic::set_hook(hook);
    let reason = match built {
        Ok(Ok(events)) => return Ok(events),
        // Its errors begin with a place in its source.
        Ok(Err(error)) => error.to_string().rsplit(": ").next().map(Into::into),
        Err(panic) => panic.downcast_ref::<String>().cloned().or(panic.downcast_ref::<&str>().map(|&text| text.into())),
    };
    Err(NoWindow(format!("the display cannot be used ({})", reason.unwrap_or_default())))
}

impl App {
    fn open(&mut self, events: &ActiveEventLoop) -> Result<Open, NoWindow> {
        let monitor = events.primary_monitor().or_else(|| events.available_monitors().next());
        let scale = monitor.as_ref().map_or(1.0, |monitor| monitor.scale_factor());
        let size: Size = match self.canvas_size {
            Some([width, height]) => PhysicalSize::new(width + (f64::from(PANEL_WIDTH) * scale) as u32, height).into(),
            None => {
                let room =
                    monitor.map(|monitor| monitor.size().to_logical::<f32>(scale)).filter(|room| room.height > 0.0);
                let [width, height] = room.map_or([f32::MAX; 2], |room| [0.95 * room.width, 0.9 * room.height]);
                LogicalSize::new(width.min(CANVAS_SIZE[0] as f32 + PANEL_WIDTH), height.min(CANVAS_SIZE[1] as f32))
                    .into()
            }
        };
        let attributes = Window::default_attributes()
            .with_title("splinecast")
            .with_inner_size(size)
            .with_min_inner_size(LogicalSize::new(PANEL_WIDTH + 100.0, 200.0))
            .with_visible(false);
        let window = Arc::new(events.create_window(attributes).map_err(|error| NoWindow(error.to_string()))?);
        let screen = Screen::new(events.owned_display_handle(), Arc::clone(&window), &mut self.viewer.readout)
            .map_err(|error| NoWindow(format!("{error:#}")))?;
        let (context, scale) = (self.viewer.context.clone(), Some(window.scale_factor() as f32));
        let input = egui_winit::State::new(
            context,
            egui::ViewportId::ROOT,
            &window,
            scale,
            None,
            Some(screen.largest_side() as usize),
        );
        self.demo.take().into_iter().for_each(|demo| self.viewer.open_demo(demo));
        window.set_visible(true);
        window.request_redraw();
        Ok(Open { screen, input, window, title: String::new(), occluded: false })
    }

    fn draw(&mut self) -> anyhow::Result<()> {
        let (Some(open), viewer) = (&mut self.open, &mut self.viewer) else { return Ok(()) };
        let size: [u32; 2] = open.window.inner_size().into();
        if open.occluded || size.contains(&0) || open.window.is_minimized() == Some(true) {
            return Ok(());
        }
        let (input, picture) = (open.input.take_egui_input(&open.window), open.screen.picture());
        let mut output = viewer.context.clone().run_ui(input, |ui| viewer.update(ui, picture));
        open.input.handle_platform_output(&open.window, std::mem::take(&mut output.platform_output));
        open.screen.draw(viewer, output, size)?;
        let edited = if viewer.content.has_unsaved_edits() { " (edited)" } else { "" };
        let title = plain(&format!("{}{edited} - splinecast", viewer.content.title()));
        if title != open.title {
            open.window.set_title(&title);
            open.title = title;
        }
        Ok(())
    }
}

impl ApplicationHandler<Instant> for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.open.is_none() {
            match self.open(events) {
                Ok(open) => self.open = Some(open),
                Err(error) => self.outcome = Err(error.into()),
            }
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, time: Instant) {
        self.next_frame = Some(self.next_frame.map_or(time, |next| next.min(time)));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = self.open.as_mut().filter(|_| self.outcome.is_ok()) else { return };
        match event {
            WindowEvent::RedrawRequested => return self.outcome = self.draw(),
            WindowEvent::Destroyed => return events.exit(),
            WindowEvent::CloseRequested => self.viewer.act(Action::Quit),
            WindowEvent::Occluded(occluded) => open.occluded = occluded,
            _ => {}
        }
        if open.input.on_window_event(&open.window, &event).repaint {
            open.window.request_redraw();
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let running = self.outcome.is_ok() && !self.viewer.wants_to_quit;
        let Some(open) = self.open.as_mut().filter(|_| running) else { return events.exit() };
        let now = Instant::now();
        if now >= self.next_look_at_files {
            self.viewer.poll_files();
            self.next_look_at_files = now + Watch::INTERVAL;
        }
        if open.screen.poll(&mut self.viewer) | self.next_frame.take_if(|time| *time <= now).is_some() {
            open.window.request_redraw();
        }
        let alarms = [
            self.next_frame,
            self.viewer.watch.is_active().then_some(self.next_look_at_files),
            open.screen.is_waiting().then_some(now + GPU_POLL),
        ];
        events.set_control_flow(alarms.into_iter().flatten().min().map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the connection to the display does.
        self.open = None;
    }
}
