export const BIP39_PHRASE = `${'abandon '.repeat(11)}about`;

export const TON_PHRASE =
    'come height true between rough video comic ensure film zone expect demise ' +
    'common diet approve punch pumpkin budget hill mind tattoo proof icon skirt';

/** These two pass both checksums. */
export const TWO_KIND_PHRASE =
    'welcome pioneer idle game soup cliff firm original almost garlic similar duck ' +
    'electric tiger mixed below finish script fork split sauce invite wish gaze';
export const SHORT_TWO_KIND_PHRASE = 'august trigger gold initial bright brand glow tray north fly crush skate';
