import { type ReactNode, useEffect, useRef } from "react";
import { Link, useLocation } from "wouter";
import { SECTIONS, type Section } from "./sections.js";
import { addressOf, BASE_PATH, useAddress } from "./ui/address.js";
import { ErrorBoundary } from "./ui/error-boundary.js";
import { catchFocus } from "./ui/focus.js";
import { KeyDialog, KeyHolder } from "./ui/key-dialog.js";
import { Empty } from "./ui/states.js";

export function App(): ReactNode {
  const [location] = useLocation();
  const path = location.replace(/(?<=.)\/$/, "").replace(/^\/explore$/, "/");
  const section = SECTIONS.find(({ views }) => views.some((view) => view.path === path));
  const view = section?.views.find((each) => each.path === path);
  const content = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = [view?.title, section?.title ?? "Not found", "Graunt"].filter(Boolean).join(" · ");
    scrollTo(0, 0);
    const main = content.current;
    // On leaving a view, and so not when the page first loads.
    return () => catchFocus(main);
  }, [section, view]);

  return (
    <>
      <a className="skip" href="#content">
        Skip to the content
      </a>
      <Masthead current={section} />
      <main ref={content} id="content" tabIndex={-1}>
        <div className="heading">
          <h1>{section?.title ?? "Not found"}</h1>
          {section && <ViewTabs section={section} path={path} />}
        </div>
        <ErrorBoundary key={path}>
          {view ? (
            <view.Content />
          ) : (
            <Empty title="There is no view at this address">
              <Link href="/">Go to the first page</Link>
            </Empty>
          )}
        </ErrorBoundary>
      </main>
      <KeyDialog />
    </>
  );
}

/** The population, sex and year follow the reader through the sections that show them. */
function useLinkFrom(current?: Section): (section: Section, path: string) => string {
  const address = useAddress();
  const subject = Object.fromEntries(["population", "sex", "year"].map((name) => [name, address.get(name)]));
  return (section, path) => (current?.hasSubject && section.hasSubject ? addressOf(path, subject) : path);
}

function Masthead({ current }: { current?: Section }): ReactNode {
  const linkTo = useLinkFrom(current);
  return (
    <header className="masthead">
      <Link href="/" className="wordmark">
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <rect width="24" height="24" rx="6" />
          <path d="M5 7c9 0 8 10 14 10" />
        </svg>
        Graunt
      </Link>
      <nav aria-label="Sections">
        {SECTIONS.map((section) => (
          <Link key={section.title} href={linkTo(section, section.views[0].path)} aria-current={section === current}>
            {section.title}
          </Link>
        ))}
      </nav>
      <div className="aside">
        <KeyHolder />
        <a href={`${BASE_PATH}/graphql`}>GraphiQL</a>
      </div>
    </header>
  );
}

function ViewTabs({ section, path }: { section: Section; path: string }): ReactNode {
  const linkTo = useLinkFrom(section);
  return (
    <nav className="tabs" aria-label="Views">
      {section.views.map((view) => (
        <Link key={view.path} href={linkTo(section, view.path)} aria-current={view.path === path && "page"}>
          {view.title}
        </Link>
      ))}
    </nav>
  );
}
