import { type ReactNode, Suspense, useEffect, useRef } from "react";
import { Link, useLocation } from "wouter";
import { SECTIONS, type Section, type View } from "./sections.js";
import { addressOf, BASE_PATH, useAddress } from "./ui/address.js";
import { CopyLink } from "./ui/copy-link.js";
import { ErrorBoundary } from "./ui/error-boundary.js";
import { catchFocus } from "./ui/focus.js";
import { KeyDialog, KeyHolder } from "./ui/key-dialog.js";
import { Empty, Loading } from "./ui/states.js";

export function App(): ReactNode {
  const [location] = useLocation();
  const path = location.replace(/(?<=.)\/$/, "");
  const isHere = (each: View): boolean => each.path === path || each.alias === path;
  const section = SECTIONS.find(({ views }) => views.some(isHere));
  const view = section?.views.find(isHere);
  const content = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = [view?.title, section?.title ?? "Not found", "Graunt"].filter(Boolean).join(" · ");
    scrollTo(0, 0);
    const main = content.current;
    // The focus moves when a view is left, and not when the page first loads.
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
          {section && view && <ViewTabs section={section} path={view.path} />}
          <CopyLink />
        </div>
        <ErrorBoundary key={path}>
          {view ? (
            <Suspense fallback={<Loading />}>
              <view.Content />
            </Suspense>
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

/** Makes the links to views, which keep the parameters that their section carries. */
function useLinks(): (section: Section, path: string) => string {
  const address = useAddress();
  return ({ carries }, path) =>
    addressOf(path, Object.fromEntries(carries.map((name) => [name, address.getAll(name)])));
}

function Masthead({ current }: { current?: Section }): ReactNode {
  const linkTo = useLinks();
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
  const linkTo = useLinks();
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
