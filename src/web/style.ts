export const STYLESHEET = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --line: #d9dde3; --text: #1b2028; --quiet: #555e6b; --link: #0b57c2;
  --good: #136c35; --good-wash: #e6f5ea; --mixed: #7d5100; --mixed-wash: #fff4d8;
  --bad: #ae2018; --bad-wash: #fdecea; --plain: #47505c; --plain-wash: #eceff3;
  --partial: #14568f; --partial-wash: #e6f0fa;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #11151b; --card: #1a2029; --line: #333c48; --text: #e8ecf1; --quiet: #a6b0bd; --link: #86b9ff;
    --good: #74d896; --good-wash: #122b1c; --mixed: #f2c45c; --mixed-wash: #30260e;
    --bad: #ff9d94; --bad-wash: #381a19; --plain: #bcc5d1; --plain-wash: #232a35;
    --partial: #9cc7f5; --partial-wash: #14263a;
  }
}
.good { --tone: var(--good); --wash: var(--good-wash); }
.partial { --tone: var(--partial); --wash: var(--partial-wash); }
.mixed { --tone: var(--mixed); --wash: var(--mixed-wash); }
.bad { --tone: var(--bad); --wash: var(--bad-wash); }
.plain { --tone: var(--plain); --wash: var(--plain-wash); }

* { box-sizing: border-box; min-width: 0; }
body { margin: 0; background: var(--page); color: var(--text); font: 1rem/1.55 system-ui, sans-serif; overflow-wrap: anywhere; }
body > * { max-width: 52rem; margin: 0 auto; padding: 0 1rem; }
h1, h2, h3 { line-height: 1.25; margin: 0 0 .5rem; }
h1 { font-size: 1.9rem; }
h2 { font-size: 1.25rem; margin-top: 2.25rem; }
h3 { font-size: 1rem; margin-top: 1.25rem; }
p { margin: .5rem 0; }
a { color: var(--link); text-underline-offset: .15em; }
:focus-visible { outline: 3px solid var(--link); outline-offset: 2px; }
code, pre { font: .875em/1.5 ui-monospace, Menlo, Consolas, monospace; }
code { word-break: break-all; }
ol, ul { padding-left: 2rem; }
pre { white-space: pre-wrap; margin: .5rem 0; padding: .75rem 1rem; border-radius: .5rem; background: var(--plain-wash); user-select: all; }
blockquote { margin: .6rem 0; padding-left: .75rem; border-left: 3px solid var(--line); }
.quiet { color: var(--quiet); font-size: .9rem; }
/* Stacked accents in someone's text must not paint over the page's own words. */
h1, p, .row, .cards > li, dd, blockquote { overflow: clip; overflow-clip-margin: 5px; }

header { display: flex; flex-wrap: wrap; align-items: center; gap: .25rem 1rem; padding-block: .75rem 1rem; }
header a { padding-block: .4rem; text-decoration: none; }
header > a { margin-right: auto; color: var(--text); font-weight: 700; }
header nav { display: flex; gap: 1rem; font-size: .9rem; }
header form { flex-basis: 100%; }
footer { margin-top: 3rem; padding-bottom: 2rem; }
footer > :first-child { padding-top: 1rem; border-top: 1px solid var(--line); }
.skip:not(:focus), .unseen { position: absolute; clip-path: inset(50%); width: 1px; height: 1px; padding: 0; overflow: hidden; }

form { display: flex; flex-wrap: wrap; gap: .5rem; }
label { flex-basis: 100%; font-weight: 600; }
input, button { min-height: 2.75rem; padding: 0 .9rem; border-radius: .5rem; font: inherit; }
input { flex: 1; border: 1px solid var(--quiet); background: var(--card); color: inherit; }
input::placeholder { color: var(--quiet); }
button { border: 0; background: var(--link); color: var(--page); font-weight: 600; cursor: pointer; }
summary { padding-block: .5rem; color: var(--link); cursor: pointer; }
.welcome { padding-block: 1.5rem .5rem; }
.welcome form { margin-top: 1.25rem; }

.icon { flex: none; width: 1.15em; height: 1.15em; }
.mark { display: inline-flex; align-items: center; gap: .35em; padding: .15rem .65rem .15rem .45rem; border-radius: 1rem; background: var(--wash); color: var(--tone); font-size: .9rem; font-weight: 600; }
.tag { padding: .05rem .5rem; border: 1px solid var(--line); border-radius: .35rem; color: var(--quiet); font-size: .85rem; }
.verdict { padding: 1.25rem; border: 2px solid var(--tone); border-radius: .9rem; background: var(--wash); }
.verdict h1 { display: flex; align-items: center; gap: .6rem; color: var(--tone); }
.verdict > :last-child, .card > :last-child { margin-bottom: 0; }
.lead { font-size: 1.15rem; }
.caveats { margin: .75rem 0 0; padding: .5rem 0 0; border-top: 1px solid var(--tone); list-style: none; }
.caveats li { margin-top: .35rem; }
.notice { margin: 0 0 1rem; padding: .6rem .9rem; border-left: 4px solid var(--mixed); border-radius: .35rem; background: var(--mixed-wash); }

.pair + .notice { margin-top: .75rem; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(17rem, 100%), 1fr)); gap: .75rem; margin-top: .75rem; }
.pair h2 { margin-top: 0; font-size: 1rem; }
.card, .cards > li { padding: .9rem 1rem; border: 1px solid var(--line); border-radius: .7rem; background: var(--card); }
.cards { display: grid; gap: .6rem; margin: .75rem 0; padding: 0; list-style: none; }
.cards p { margin: .25rem 0; }
.cards > [aria-current]:not([aria-current="false"]) { border-color: var(--quiet); }
.row { display: flex; flex-wrap: wrap; align-items: center; gap: .3rem .6rem; }
.row > a { font-weight: 600; }
.pager { display: flex; gap: 1.5rem; }
.pager a { padding-block: .5rem; }
dl { display: grid; grid-template-columns: 10rem 1fr; gap: .4rem 1rem; margin: .75rem 0; }
dt { color: var(--quiet); }
dd { margin: 0; }
@media (max-width: 36rem) {
  header { gap: .25rem .5rem; }
  header > a { font-size: .9rem; }
  header nav { gap: .6rem; font-size: .8rem; }
  h1 { font-size: 1.6rem; }
  .verdict { padding: 1rem; }
  dl { display: block; }
  dt { margin-top: .6rem; font-size: .9rem; }
}
`;
