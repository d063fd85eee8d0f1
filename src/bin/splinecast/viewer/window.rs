//! The event loop. It sleeps until there is a reason to draw.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::Context;
use splinecast::Error;
use winit::{
    application::ApplicationHandler,
    dpi::{LogicalSize, PhysicalSize, Size},
    event::WindowEvent,
    event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy},
    window::{UserAttentionType, Window, WindowId},
};

use super::{
    action::Action,
    gpu::Screen,
    state::Viewer,
    theme,
    ui::{PANEL_WIDTH, words},
    watch::Watch,
};
use crate::{demo::Demo, panics, report::plain};

/// In points, unless a flag gives one.
pub const CANVAS_SIZE: [u32; 2] = [1000, 800];
/// A device that is lost so often within so long is not opened again.
const MOST_LOSSES: usize = 3;
const LOSSES_WITHIN: Duration = Duration::from_secs(600);

/// Why no window can be opened.
#[derive(Debug, thiserror::Error)]
#[error("cannot open a window: {0}")]
pub struct NoWindow(String);

struct App<'a> {
    viewer: &'a mut Viewer,
    canvas_size: Option<[u32; 2]>,
    demo: Option<&'static Demo>,
    proxy: EventLoopProxy<Instant>,
    open: Option<Open>,
    next_frame: Option<Instant>,
    next_look_at_files: Instant,
    losses: Vec<Instant>,
    outcome: anyhow::Result<()>,
}

struct Open {
    screen: Screen,
    input: egui_winit::State,
    window: Arc<Window>,
    title: String,
    occluded: bool,
}

pub fn run(viewer: &mut Viewer, canvas_size: Option<[u32; 2]>, demo: Option<&'static Demo>) -> anyhow::Result<()> {
    let events = event_loop()?;
    viewer.platform.has_system_dialogs = true;
    let mut app = App {
        viewer,
        canvas_size,
        demo,
        proxy: events.create_proxy(),
        open: None,
        next_frame: None,
        next_look_at_files: Instant::now(),
        losses: Vec::new(),
        outcome: Ok(()),
    };
    let ended = events.run_app(&mut app);
    app.close();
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
    let mut builder = EventLoop::with_user_event();
    // The default menu's Cmd+Q ends the process without a question. With no menu, it is a key like any other.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    // winit panics where a library that it loads is missing.
    let reason: String = match panics::catch(|| builder.build()) {
        Ok(Ok(events)) => return Ok(events),
        // Its errors begin with a place in its source.
        Ok(Err(error)) => error.to_string().rsplit(": ").take(1).collect(),
        Err(report) => report,
    };
    Err(NoWindow(format!("the display cannot be used ({reason})")))
}

impl App<'_> {
    fn create_window(&self, events: &ActiveEventLoop) -> anyhow::Result<Arc<Window>> {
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
        Ok(Arc::new(events.create_window(attributes)?))
    }

    /// Opens a device for the window.
    fn attach(&mut self, events: &ActiveEventLoop, window: Arc<Window>) -> anyhow::Result<()> {
        let screen = Screen::new(events.owned_display_handle(), Arc::clone(&window))?;
        screen.describe(&mut self.viewer.platform);
        let (context, proxy) = (self.viewer.context.clone(), self.proxy.clone());
        context.set_request_repaint_callback(move |request| {
            Instant::now().checked_add(request.delay).and_then(|time| proxy.send_event(time).ok());
        });
        let (scale, side) = (Some(window.scale_factor() as f32), Some(screen.largest_side() as usize));
        let mut input = egui_winit::State::new(context, egui::ViewportId::ROOT, &window, scale, None, side);
        // A window that outlives its device is not told of its focus again.
        input.egui_input_mut().focused = window.has_focus();
        window.set_visible(true);
        window.request_redraw();
        self.open = Some(Open { screen, input, window, title: String::new(), occluded: false });
        Ok(())
    }

    /// Lets go of all that is on the device, and gives the window.
    fn detach(&mut self) -> Option<Arc<Window>> {
        let (viewer, open) = (&mut *self.viewer, self.open.take()?);
        let (navigator, window) = (viewer.stage.canvas.navigator, Arc::clone(&open.window));
        // A lost device may panic as it is dropped.
        panics::catch(|| drop((std::mem::take(&mut viewer.stage.canvas), open))).ok();
        // egui sends each texture only once, so the next device needs a new context.
        viewer.context = theme::context();
        viewer.stage.canvas.navigator = navigator;
        Some(window)
    }

    fn redraw(&mut self, events: &ActiveEventLoop) -> anyhow::Result<()> {
        let (Some(open), viewer) = (&mut self.open, &mut *self.viewer) else { return Ok(()) };
        let Err(error) = panics::on_device(&open.screen.gpu.clone(), || open.draw(viewer)) else { return Ok(()) };
        if !matches!(error.downcast_ref(), Some(Error::DeviceLost { .. })) {
            return Err(error);
        }
        self.losses.retain(|time| time.elapsed() < LOSSES_WITHIN);
        self.losses.push(Instant::now());
        let Some(window) = self.detach().filter(|_| self.losses.len() < MOST_LOSSES) else {
            return Err(error.context("the GPU keeps failing"));
        };
        self.attach(events, window).with_context(|| format!("{error}, and it cannot be opened again"))?;
        self.viewer.status.tell("the GPU device was lost, and has been opened again".into());
        Ok(())
    }

    /// Keeps any edits that the user could not be asked about.
    fn close(&mut self) {
        match self.viewer.rescue() {
            Ok(None) => {}
            Ok(Some(path)) => log::warn!("the window had to close, so your edits are saved in {}", path.display()),
            Err(error) => log::warn!("the window had to close, and your edits could not be saved: {error:#}"),
        }
        self.detach();
    }
}

impl Open {
    fn draw(&mut self, viewer: &mut Viewer) -> anyhow::Result<()> {
        let size: [u32; 2] = self.window.inner_size().into();
        if self.occluded || size.contains(&0) || self.window.is_minimized() == Some(true) {
            return Ok(());
        }
        self.screen.poll();
        let (input, screen) = (self.input.take_egui_input(&self.window), &mut self.screen);
        let mut output =
            viewer.context.clone().run_ui(input, |ui| viewer.update(ui, &mut |viewer, ui| screen.paint(viewer, ui)));
        self.input.handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        if std::mem::take(&mut viewer.life.wants_device_destroyed) {
            self.screen.gpu.device.destroy();
        }
        log::trace!("words: {:?}", words(&output.shapes));
        self.screen.draw(viewer, output, size)?;

        let edited = if viewer.work.content.has_unsaved_edits() { " (edited)" } else { "" };
        let title = plain(&format!("{}{edited} - splinecast", viewer.work.content.title()));
        if title != self.title && !viewer.life.is_starting {
            self.window.set_title(&title);
            self.title = title;
        }
        Ok(())
    }

    /// For a question that must be seen.
    fn come_forward(&mut self) {
        self.occluded = false;
        self.window.set_minimized(false);
        self.window.focus_window();
        // Wayland lets a window do neither of those.
        if !self.window.has_focus() {
            self.window.request_user_attention(Some(UserAttentionType::Critical));
        }
    }
}

impl ApplicationHandler<Instant> for App<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.open.is_none() {
            let opened = self.create_window(events).and_then(|window| self.attach(events, window));
            self.outcome = opened.map_err(|error| NoWindow(format!("{error:#}")).into());
            self.demo.take().filter(|_| self.open.is_some()).into_iter().for_each(|demo| self.viewer.open_demo(demo));
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, time: Instant) {
        self.next_frame = Some(self.next_frame.map_or(time, |next| next.min(time)));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = self.open.as_mut().filter(|_| self.outcome.is_ok()) else { return };
        match event {
            WindowEvent::RedrawRequested => return self.outcome = self.redraw(events),
            WindowEvent::Destroyed => return events.exit(),
            WindowEvent::CloseRequested => {
                self.viewer.act(Action::Quit);
                if !self.viewer.life.wants_to_quit {
                    open.come_forward();
                }
            }
            WindowEvent::Occluded(occluded) => open.occluded = occluded,
            _ => {}
        }
        if open.input.on_window_event(&open.window, &event).repaint {
            open.window.request_redraw();
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let running = self.outcome.is_ok() && !self.viewer.life.wants_to_quit && self.viewer.life.fatal.is_none();
        let Some(open) = self.open.as_mut().filter(|_| running) else { return events.exit() };
        let now = Instant::now();
        if now >= self.next_look_at_files {
            self.viewer.poll_files();
            self.next_look_at_files = now + Watch::INTERVAL;
        }
        let has_news = std::mem::take(&mut self.viewer.status.has_news);
        if self.next_frame.take_if(|time| *time <= now).is_some() || has_news {
            open.window.request_redraw();
        }
        let alarms = [self.next_frame, self.viewer.work.watch.is_active().then_some(self.next_look_at_files)];
        events.set_control_flow(alarms.into_iter().flatten().min().map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// On macOS the process may end right after this, when it is quit from the Dock or at a logout.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the connection to the display does.
        self.close();
    }
}
